import { MediaError } from "./errors.js";
import type { Size } from "./types.js";

/** The longest side, in pixels, of a frame that is read or written. */
export const MAX_SIDE = 16_384;

export function formatSize({ width, height }: Size): string {
  return `${width}x${height}`;
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

/** Refuses frames past that limit, in the name of the file that holds them. */
export function requireSize(path: string, size: Size): void {
  if (Math.max(size.width, size.height) <= MAX_SIDE) return;
  const explanation = `its frames are ${formatSize(size)}, past the limit of ${MAX_SIDE} pixels a side; scale it down`;
  throw new MediaError(path, "too-large", explanation);
}
