import { InputError } from "@reverie/base";
import type { PredictorInput } from "@reverie/contracts";
import { repeated } from "@reverie/priors";
import { pickFrames } from "@reverie/river/parts";
import { Tensor, tensor } from "@reverie/tensor";
import { advance, controlOf, type Move, requireMoves } from "./moves.js";

/** The moves of each new frame. An empty list pushes nothing, while `null` leaves the motion to the model. */
export type Script = readonly (readonly Move[] | null)[];

/** In the model's pixels. Frames that have no control move freely. */
export interface Controls {
  /** Drags, which last for all frames. Each point goes along with its move. */
  readonly moves?: readonly Move[];
  /** A script, or the original's tensor [B, K, 3, H, W] of dx, dy and a mask for the first K frames. */
  readonly controls?: Script | Tensor;
}

/** The control of a frame, [B, 3, H, W], if it has one. */
export type ControlSource = (frame: number) => Promise<Tensor | undefined>;

interface Samples {
  readonly openings: number;
  /** Of all openings together. */
  readonly batch: number;
  readonly size: PredictorInput["size"];
}

function tensorSource(controls: Tensor, { openings, batch, size: { width, height } }: Samples): ControlSource {
  const [own, frames, ...image] = controls.shape;
  if (controls.dtype !== "float32" || `${image}` !== `3,${height},${width}` || (own !== 1 && own !== openings)) {
    const [wanted, found] = [[openings, "frames", 3, height, width], controls.shape].map((shape) => shape.join(", "));
    throw new InputError(`controls: expected float32 [${wanted}] of dx, dy and a mask, got [${found}]`);
  }
  return async (frame) => {
    if (frame >= frames) return undefined;
    const all = tensor(await controls.floats(), [own, 1, frames, 3 * height, width]);
    const picked = (await pickFrames(all, frame)).reshape([own, ...image]);
    return own === batch ? picked : repeated(picked, batch / own);
  };
}

/** Checks all the controls of a rollout before it starts. */
export function controlSource({ moves, controls }: Controls, samples: Samples): ControlSource | undefined {
  const { batch, size } = samples;
  const forAll = (own: readonly Move[]): Tensor => controlOf(new Array<readonly Move[]>(batch).fill(own), size);
  if (moves && controls) throw new InputError("moves and controls both say what moves; give one of them");
  if (moves) {
    requireMoves(moves, size, "moves");
    return async (frame) => forAll(advance(moves, frame, size));
  }
  if (!controls) return undefined;
  if (controls instanceof Tensor) return tensorSource(controls, samples);
  for (const [frame, own] of controls.entries()) requireMoves(own ?? [], size, `controls of frame ${frame + 1}`);
  return async (frame) => {
    const own = controls.at(frame);
    return own ? forAll(own) : undefined;
  };
}
