import { drawArrow, type Frame, type Point, resizeFrame, type Size } from "@reverie/media";
import type { Field } from "../../prompts/compare.js";
import type { Mask } from "../../prompts/regions.js";

type Colour = readonly [number, number, number];

/** Smaller pictures are enlarged by a whole factor, so that marks do not bury them. */
const SMALLEST_SIDE = 256;
const COLOURS: readonly Colour[] = [
  [255, 255, 255],
  [255, 220, 0],
  [0, 230, 255],
  [255, 90, 220],
  [120, 255, 90],
  [255, 140, 40],
];
const OCCLUDED: Colour = [110, 110, 110];

export interface Mark {
  readonly from: Point;
  readonly to: Point;
  readonly occluded?: boolean;
}

/** A frame with an arrow for each mark, grey where it is occluded. */
export function drawMarks(frame: Frame, marks: readonly Mark[]): Frame {
  const scale = Math.ceil(SMALLEST_SIDE / Math.min(frame.width, frame.height));
  const enlarged = resizeFrame(frame, { width: scale * frame.width, height: scale * frame.height }, "bicubic");
  const place = ({ x, y }: Point): Point => ({ x: (x + 0.5) * scale - 0.5, y: (y + 0.5) * scale - 0.5 });
  return marks.reduce(
    (drawn, { from, to, occluded }, i) =>
      drawArrow(drawn, place(from), place(to), occluded ? OCCLUDED : COLOURS[i % COLOURS.length]),
    enlarged,
  );
}

/** From black at zero to white at `highest`. */
export function greyPicture({ width, height, data }: Field | Mask, highest: number): Frame {
  const grey = new Uint8ClampedArray(3 * data.length).map((_, at) => (255 * data[Math.floor(at / 3)]) / highest);
  return { width, height, data: new Uint8Array(grey.buffer) };
}

/** Each pixel of a small field becomes a block. */
export function asBlocks(field: Field, { width, height }: Size): Field {
  const source = (at: number): number =>
    Math.floor((Math.floor(at / width) * field.height) / height) * field.width +
    Math.floor(((at % width) * field.width) / width);
  return { width, height, data: new Float32Array(width * height).map((_, at) => field.data[source(at)]) };
}

/** A frame of the field's size, dimmed where the field is low. */
export function lightUp(frame: Frame, { data }: Field, highest: number): Frame {
  return {
    ...frame,
    data: frame.data.map((value, at) => value * (0.15 + (0.85 * data[Math.floor(at / 3)]) / highest)),
  };
}

export const highestOf = ({ data }: Field): number => data.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
