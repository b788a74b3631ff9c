import { roundToEven } from "@reverie/base";
import {
  type Box,
  cropFrame,
  type Frame,
  fitFrame,
  layOut,
  resizeToFloats,
  type Size,
  sameSize,
  toModelPoint,
} from "@reverie/media";
import type { Preprocessing } from "../types.js";

/** [H, W, 3] in 0 … 255. They are floats only where an original does not round. */
export type Pixels = Uint8Array | Float32Array;

/** The source's box `from`, scaled, lands on the box `to`, which may overhang the frame. */
export interface Placement {
  readonly from: Box;
  readonly to: Box;
}

/** The originals scale the whole picture and then cut it, which differs by part of a pixel from cutting first. */
export function scalesFirst({ fit, filter, shortSide }: Preprocessing): boolean {
  return fit !== "pad" && (filter === "bilinear-aliased" || shortSide !== undefined);
}

export function place(native: Size, preprocessing: Preprocessing): Placement {
  if (!scalesFirst(preprocessing)) {
    const { region, target } = layOut(native, preprocessing);
    return { from: region, to: target };
  }
  const { crop, size, fit, filter, shortSide } = preprocessing;
  const from = layOut(native, { crop }).region;
  const zoom = shortSide === undefined ? 1 : shortSide / Math.min(size.width, size.height);
  const scales = [size.width / from.width, size.height / from.height];
  const [width, height] = [from.width, from.height].map((side, axis) => {
    return Math.ceil(side * zoom * (fit === "stretch" ? scales[axis] : Math.max(...scales)) - 1e-9);
  });
  // torchvision, which antialiases, rounds half a pixel to even; the others round down.
  const half = (excess: number): number => {
    return filter === "bilinear" ? roundToEven(excess / 2) : excess >> 1;
  };
  return { from, to: { x: -half(width - size.width), y: -half(height - size.height), width, height } };
}

/** Where a point of the source lands. The centre of the top left pixel is [0, 0]. */
export function placePoint([x, y]: readonly number[], { from, to }: Placement): [number, number] {
  const placed = toModelPoint({ region: from, target: to }, { x, y });
  return [placed.x, placed.y];
}

/** Preprocesses a frame in memory. */
export function placePixels(frame: Frame, preprocessing: Preprocessing): Pixels {
  const { crop, size, filter, shortSide } = preprocessing;
  if (!crop && shortSide === undefined && sameSize(frame, size)) return frame.data;
  if (!scalesFirst(preprocessing)) return fitFrame(frame, preprocessing).data;
  const { from, to } = place(frame, preprocessing);
  const scaled = resizeToFloats(cropFrame(frame, from), to, filter);
  const rowLength = size.width * 3;
  const cut = new Float32Array(size.height * rowLength);
  for (let y = 0; y < size.height; y++) {
    const start = ((y - to.y) * to.width - to.x) * 3;
    cut.set(scaled.subarray(start, start + rowLength), y * rowLength);
  }
  // VideoGPT never rounds, and RIVER does.
  return shortSide === undefined ? cut : toBytes(cut);
}

export function toBytes(pixels: Pixels): Uint8Array {
  return pixels instanceof Uint8Array ? pixels : new Uint8Array(new Uint8ClampedArray(pixels).buffer);
}
