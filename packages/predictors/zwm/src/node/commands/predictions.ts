import { mean } from "@reverie/base";
import { frameGrid, type Point, writeVideo } from "@reverie/media";
import { factual, predictionFigure } from "../../prompts/factual.js";
import { type HypotheticalOptions, hypothetical, type Move } from "../../prompts/hypothetical.js";
import type { MaskOptions } from "../../prompts/masks.js";
import { type PhysicsOptions, physics } from "../../prompts/physics.js";
import { picture } from "../../prompts/predict.js";
import {
  type InputOptions,
  intoCrop,
  type LoadModel,
  type PairOptions,
  readFirst,
  readPairs,
  withGap,
} from "./input.js";

/** Rows of the figure. Further pairs count only for the mean. */
const MOST_ROWS = 20;

/** Predicts real pairs. The figure has five panels for each. */
export async function factualFiles(
  load: LoadModel,
  options: PairOptions & MaskOptions & { readonly count?: number; readonly out?: string },
): Promise<object> {
  const { count, seed = 0, maskRatio, gap, out, signal, onProgress } = withGap(options);
  const pairs = await readPairs(options, count);
  const model = await load();
  const results = [];
  for (const [i, [first, second]] of pairs.entries()) {
    const { prediction, ...errors } = await factual(model, first, second, { seed: seed + i, maskRatio, gap, signal });
    results.push({ ...errors, figure: i < MOST_ROWS ? [predictionFigure(prediction)] : [] });
    onProgress?.({ task: "predicting", done: i + 1, total: pairs.length });
  }
  if (out)
    await writeVideo(
      out,
      frameGrid(
        results.flatMap(({ figure }) => figure),
        { columns: 1 },
      ),
    );
  const [error, copyError] = [mean(results.map((one) => one.error)), mean(results.map((one) => one.copyError))];
  return { pairs: pairs.length, error, copyError, out };
}

export async function hypotheticalFile(
  load: LoadModel,
  options: InputOptions & HypotheticalOptions & { readonly moves: readonly Move[]; readonly out: string },
): Promise<object> {
  const frame = await readFirst(options);
  const moves = options.moves.map(({ from, to }) => ({
    from: intoCrop(from, frame, options),
    to: intoCrop(to, frame, options),
  }));
  const moved = picture(await hypothetical(await load(), frame, moves, options));
  await writeVideo(options.out, moved);
  return { out: options.out, width: moved.width, height: moved.height };
}

export async function physicsFile(
  load: LoadModel,
  options: PairOptions & PhysicsOptions & { readonly point: Point; readonly out?: string },
): Promise<object> {
  const [[before, after]] = await readPairs(options);
  const point = intoCrop(options.point, after, options);
  const { prediction, ...errors } = await physics(await load(), before, after, point, withGap(options));
  if (options.out) await writeVideo(options.out, predictionFigure(prediction));
  return { ...errors, out: options.out };
}
