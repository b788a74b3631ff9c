import { drawArrow, type Frame, resizeFrame } from "@reverie/media";
import { pickFrames } from "@reverie/river/parts";
import type { Key, Tensor } from "@reverie/tensor";
import { advance, flowSampler, type Move, speedOf } from "../moves.js";

/** The fastest of this many draws lies on something that moves, and not on noise in the flow. */
const DRAWS = 5;
/** Arrows need room, so smaller frames are enlarged. */
const LEAST_SIDE = 128;
/** An arrow shows this many frames of its move. */
const ARROW_FRAMES = 4;

/** For each clip of flows [B, 2, T, H, W], a move that its first frame really makes. */
export async function trueMoves(flows: Tensor, key: Key): Promise<Move[]> {
  const [batch, , , height, width] = flows.shape;
  const [values, size] = [await (await pickFrames(flows, 0)).floats(), 2 * height * width];
  return Array.from({ length: batch }, (_, b) =>
    flowSampler(values.subarray(b * size, (b + 1) * size), width)(DRAWS, key.fold(b).random()).reduce((best, move) =>
      speedOf(move) > speedOf(best) ? move : best,
    ),
  );
}

/** A clip with each drag drawn where it is at that frame. */
export function withArrows(clip: readonly Frame[], moves: readonly Move[]): Frame[] {
  return clip.map((frame, time) => {
    const zoom = Math.ceil(LEAST_SIDE / Math.min(frame.width, frame.height));
    const place = (x: number, y: number): { x: number; y: number } => ({
      x: zoom * (x + 0.5) - 0.5,
      y: zoom * (y + 0.5) - 0.5,
    });
    return advance(moves, time, frame).reduce(
      (drawn, { x, y, dx, dy }) => drawArrow(drawn, place(x, y), place(x + ARROW_FRAMES * dx, y + ARROW_FRAMES * dy)),
      resizeFrame(frame, { width: zoom * frame.width, height: zoom * frame.height }, "bilinear"),
    );
  });
}
