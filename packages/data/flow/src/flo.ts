import { InputError } from "@reverie/base";
import { MAX_SIDE } from "@reverie/media";
import { stillFlow } from "./plane.js";
import type { Flow } from "./types.js";

// Middlebury's format, little-endian: "PIEH", int32 width and height, then float32 [H, W, 2].
const SIGNATURE = 0x48454950;
const HEADER = 12;

export function encodeFlo({ width, height, data }: Flow): Uint8Array {
  const pixels = width * height;
  const view = new DataView(new ArrayBuffer(HEADER + 8 * pixels));
  for (const [index, value] of [SIGNATURE, width, height].entries()) view.setInt32(4 * index, value, true);
  for (let pixel = 0; pixel < pixels; pixel++) {
    view.setFloat32(HEADER + 8 * pixel, data[pixel], true);
    view.setFloat32(HEADER + 8 * pixel + 4, data[pixels + pixel], true);
  }
  return new Uint8Array(view.buffer);
}

export function decodeFlo(bytes: Uint8Array, name: string): Flow {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEADER || view.getInt32(0, true) !== SIGNATURE) {
    throw new InputError(`${name}: it does not begin like a .flo file; save the flow in Middlebury format or as .npy`);
  }
  const [width, height] = [view.getInt32(4, true), view.getInt32(8, true)];
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE) {
    throw new InputError(
      `${name}: it declares ${width}x${height} pixels, and a side is 1 to ${MAX_SIDE}; write it again`,
    );
  }
  const pixels = width * height;
  if (bytes.length !== HEADER + 8 * pixels) {
    const lengths = `${width}x${height} pixels take ${HEADER + 8 * pixels} bytes, and it has ${bytes.length}`;
    throw new InputError(`${name}: it is incomplete or damaged: ${lengths}; copy or write it again`);
  }
  const flow = stillFlow({ width, height });
  for (let pixel = 0; pixel < pixels; pixel++) {
    flow.data[pixel] = view.getFloat32(HEADER + 8 * pixel, true);
    flow.data[pixels + pixel] = view.getFloat32(HEADER + 8 * pixel + 4, true);
  }
  return flow;
}
