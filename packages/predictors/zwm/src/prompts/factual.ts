import type { TaskOptions } from "@reverie/base";
import { type Frame, frameGrid } from "@reverie/media/frames";
import { patchCount, patchLength } from "../config.js";
import { DEVIATION, toPatches } from "../pixels.js";
import type { Zwm } from "../zwm.js";
import { middleSquare, requireSameSize } from "./frames.js";
import { chooseVisible, type MaskOptions } from "./masks.js";
import { type Prediction, type Prompt, picture, predict } from "./predict.js";

export interface FactualOptions extends MaskOptions, TaskOptions, Partial<Pick<Prompt, "visible" | "gap">> {}

export interface Factual {
  readonly prediction: Prediction;
  /** Mean squared error over the hidden pixels, in [0, 1] units. */
  readonly error: number;
  /** The same for a copy of the first frame. */
  readonly copyError: number;
}

function hiddenError(guess: Frame, { prompt, grid }: Prediction): number {
  const visible = new Set(prompt.visible);
  const hidden = Array.from({ length: patchCount(grid) }, (_, patch) => patch).filter((patch) => !visible.has(patch));
  const [guessed, truth] = [guess, prompt.second].map((frame) => toPatches(frame, grid, hidden));
  const sum = guessed.reduce((total, value, i) => total + ((value - truth[i]) * DEVIATION[i % 3]) ** 2, 0);
  return sum / Math.max(1, hidden.length * patchLength(grid));
}

/** Predicts the middle square of a real second frame, from the first and a few of its own patches. */
export async function factual(model: Zwm, from: Frame, to: Frame, options: FactualOptions = {}): Promise<Factual> {
  requireSameSize(from, to);
  const { visible = chooseVisible(model.config, options), gap } = options;
  const [first, second] = [from, to].map((frame) => middleSquare(frame, model.config));
  const [prediction] = await predict(model, [{ first, second, visible, gap }], options);
  return { prediction, error: hiddenError(picture(prediction), prediction), copyError: hiddenError(first, prediction) };
}

/** Five panels: the first frame, what is shown of the second, the raw prediction, that with the shown patches, the truth. */
export function predictionFigure(prediction: Prediction): Frame {
  const { first, second } = prediction.prompt;
  const shown = picture({ ...prediction, values: new Float32Array(prediction.values.length) });
  return frameGrid([first, shown, picture(prediction, "raw"), picture(prediction), second], { columns: 5 });
}
