import { join } from "node:path";
import type { Frame } from "@reverie/media";
import { scratchFolder } from "../../../../test/support/shared.js";

/** A scratch folder that also holds the cache. */
export function workspace() {
  const folder = scratchFolder();
  process.env.REVERIE_CACHE = join(folder, "cache");
  return folder;
}

export const range = (length: number) => Array.from({ length }, (_, i) => i);

export interface Shot {
  /** The centre of a red square of 7 pixels on the ground, if there is one. */
  readonly figure?: readonly number[];
  readonly camera?: readonly number[];
  readonly brighter?: number;
}

/** A 64×48 view of a ground with smooth, irregular texture. */
export function shoot({ figure, camera: [shiftX, shiftY] = [0, 0], brighter = 0 }: Shot = {}): Frame {
  const [width, height] = [64, 48];
  const data = new Uint8Array(width * height * 3);
  for (const i of range(width * height)) {
    const [x, y] = [(i % width) + shiftX, Math.floor(i / width) + shiftY];
    const level = 130 + 35 * Math.sin(x / 4 + Math.sin(y / 9)) + 35 * Math.cos(y / 3.3 + Math.cos(x / 7)) + brighter;
    const isFigure = figure && Math.abs(x - figure[0]) < 3.5 && Math.abs(y - figure[1]) < 3.5;
    data.set(isFigure ? [255, 0, 0] : [level, level, level], 3 * i);
  }
  return { width, height, data };
}
