import type { Frame, Size } from "@reverie/media";
import type { Flow } from "./types.js";

/** One number for each pixel. */
export interface Plane extends Size {
  /** [H, W] */
  readonly data: Float32Array;
}

function zeros({ width, height }: Size): Plane {
  return { width, height, data: new Float32Array(width * height) };
}

/** The bilinear value between pixels. Beyond the border, the border's. */
export function sample({ width, height, data }: Plane, x: number, y: number): number {
  const column = Math.max(0, Math.min(width - 1, x));
  const row = Math.max(0, Math.min(height - 1, y));
  const left = column | 0;
  const top = row | 0;
  const right = left + 1 < width ? 1 : 0;
  const below = top + 1 < height ? width : 0;
  const at = top * width + left;
  const upper = data[at] + (column - left) * (data[at + right] - data[at]);
  const lower = data[at + below] + (column - left) * (data[at + below + right] - data[at + below]);
  return upper + (row - top) * (lower - upper);
}

/** Bilinear, with half-pixel centres; halving therefore averages blocks of 2 x 2. */
export function resizePlane(plane: Plane, size: Size): Plane {
  const result = zeros(size);
  const [stepX, stepY] = [plane.width / size.width, plane.height / size.height];
  for (let y = 0, at = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++)
      result.data[at++] = sample(plane, (x + 0.5) * stepX - 0.5, (y + 0.5) * stepY - 0.5);
  }
  return result;
}

/** BT.601 brightness, 0..255. */
export function brightness(frame: Frame): Plane {
  const plane = zeros(frame);
  const rgb = frame.data;
  for (let i = 0; i < plane.data.length; i++) {
    plane.data[i] = 0.299 * rgb[3 * i] + 0.587 * rgb[3 * i + 1] + 0.114 * rgb[3 * i + 2];
  }
  return plane;
}

/** Central differences along (1, 0) or (0, 1). */
export function slope(plane: Plane, dx: number, dy: number): Plane {
  const result = zeros(plane);
  for (let y = 0, at = 0; y < plane.height; y++) {
    for (let x = 0; x < plane.width; x++) {
      result.data[at++] = (sample(plane, x + dx, y + dy) - sample(plane, x - dx, y - dy)) / 2;
    }
  }
  return result;
}

/** The flow of a picture at rest. */
export function stillFlow({ width, height }: Size): Flow {
  return { width, height, data: new Float32Array(2 * width * height) };
}

/** Views of the x and y shifts. */
export function components({ width, height, data }: Flow): [Plane, Plane] {
  const pixels = width * height;
  return [
    { width, height, data: data.subarray(0, pixels) },
    { width, height, data: data.subarray(pixels) },
  ];
}

/** The same motion at another size: the field is resampled and its vectors are scaled. */
export function resizeFlow(flow: Flow, size: Size): Flow {
  if (flow.width === size.width && flow.height === size.height) return flow;
  const result = stillFlow(size);
  const scales = [size.width / flow.width, size.height / flow.height];
  for (const [axis, plane] of components(flow).entries()) {
    const { data } = resizePlane(plane, size);
    for (let i = 0; i < data.length; i++) result.data[axis * data.length + i] = data[i] * scales[axis];
  }
  return result;
}
