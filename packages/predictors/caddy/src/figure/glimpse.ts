import type { Frame, Point, Size } from "@reverie/media";
import { arange, concat, type Tensor, tensor } from "@reverie/tensor";
import type { Sighting } from "../tracking/locate.js";

/** The window of whole pixels around a figure. */
export interface Glimpse {
  /** [4, h, w] bytes: red, green, blue and the figure's cover. Beyond the frame all are 0. */
  readonly planes: Uint8Array;
  /** The window's top left pixel in the frame. */
  readonly corner: Point;
  /** The figure's centre in the frame. */
  readonly centre: Point;
}

/** Cuts the window around `centre`. The cover is the sighting's, or without one full wherever the frame reaches. */
export function cutGlimpse(frame: Frame, { x, y }: Point, { width, height }: Size, sighting?: Sighting): Glimpse {
  const corner = { x: Math.round(x - (width - 1) / 2), y: Math.round(y - (height - 1) / 2) };
  const area = width * height;
  const planes = new Uint8Array(4 * area);
  for (let row = Math.max(0, -corner.y); row < Math.min(height, frame.height - corner.y); row++) {
    for (let column = Math.max(0, -corner.x); column < Math.min(width, frame.width - corner.x); column++) {
      const [from, to] = [3 * ((corner.y + row) * frame.width + corner.x + column), row * width + column];
      for (let channel = 0; channel < 3; channel++) planes[channel * area + to] = frame.data[from + channel];
      if (!sighting) planes[3 * area + to] = 255;
    }
  }
  sighting?.pixels.forEach((pixel, i) => {
    const [column, row] = [(pixel % frame.width) - corner.x, Math.floor(pixel / frame.width) - corner.y];
    if (column >= 0 && column < width && row >= 0 && row < height) {
      planes[3 * area + row * width + column] = Math.round(255 * sighting.cover[i]);
    }
  });
  return { planes, corner, centre: { x, y } };
}

/** `pixels` [B, 4, h, w] in [0, 1]; the centre [B, 2] as an `offset` in the window and a `position` in the frame. */
export type GlimpseBatch = { readonly pixels: Tensor; readonly offset: Tensor; readonly position: Tensor };

export function batchOf(glimpses: readonly Glimpse[], { width, height }: Size): GlimpseBatch {
  const length = 4 * width * height;
  const pixels = new Float32Array(glimpses.length * length);
  for (const [b, { planes }] of glimpses.entries()) pixels.set(planes, b * length);
  for (let i = 0; i < pixels.length; i++) pixels[i] *= 1 / 255;
  const points = (of: (glimpse: Glimpse) => number[]): Tensor => tensor(glimpses.flatMap(of), [glimpses.length, 2]);
  return {
    pixels: tensor(pixels, [glimpses.length, 4, height, width]),
    offset: points(({ centre, corner }) => [centre.x - corner.x, centre.y - corner.y]),
    position: points(({ centre }) => [centre.x, centre.y]),
  };
}

/** The mean and the deviation of the figure's colours, which turning does not change. [B, 4, h, w] -> [B, 6] */
export function paletteOf(pixels: Tensor): Tensor {
  const [colour, cover] = pixels.split([3, 1], 1);
  const average = (x: Tensor): Tensor =>
    x
      .mul(cover)
      .sum([2, 3])
      .div(cover.sum([2, 3]).maximum(1));
  const mean = average(colour);
  return concat([mean, average(colour.square()).sub(mean.square()).maximum(0).sqrt()], 1);
}

/**
 * Weights [B, 1, to, from] by which output i is the mean around `first + i × step` in the input: bilinear, or by area
 * where that is wider.
 */
function taps(first: Tensor, step: number, to: number, from: number): Tensor {
  const width = Math.max(1, step);
  const places = arange(to)
    .cast("float32")
    .mul(step)
    .reshape([to, 1])
    .add(first.reshape([-1, 1, 1, 1]));
  const distances = places.sub(arange(from).cast("float32")).abs();
  return distances
    .neg()
    .add((width + 1) / 2)
    .clamp(0, 1)
    .div(width);
}

/** Resamples [B, C, h, w] to `size`, given each axis's step and the input's coordinates [B, 2] of the first output. */
export function resample(images: Tensor, first: Tensor, step: Point, size: Size): Tensor {
  const [batch, channels, height, width] = images.shape;
  const [x, y] = first.split(2, 1);
  const across = taps(x, step.x, size.width, width).reshape([batch, size.width, width]);
  const rows = images.reshape([batch, channels * height, width]).matmul(across, { transposeB: true });
  return taps(y, step.y, size.height, height).matmul(rows.reshape([batch, channels, height, size.width]));
}
