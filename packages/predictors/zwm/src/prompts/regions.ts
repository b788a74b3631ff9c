import type { Box, Point, Size } from "@reverie/media/frames";
import type { Field } from "./compare.js";

export interface Mask extends Size {
  /** [H, W], 1 inside and 0 outside. */
  readonly data: Uint8Array;
}

/** The pixels above the level that best divides a field in two (Otsu, 1979), of 256 from its lowest to its highest. */
export function otsuMask({ width, height, data }: Field): Mask {
  const [low, high] = [data.reduce((a, b) => Math.min(a, b)), data.reduce((a, b) => Math.max(a, b))];
  const levels = Uint8Array.from(data, (value) => ((value - low) / (high - low + 1e-8)) * 255);
  const counts = new Float64Array(256);
  for (const level of levels) counts[level]++;
  const total = counts.reduce((sum, count, level) => sum + count * level, 0);
  let [below, sumBelow, threshold, best] = [0, 0, 0, 0];
  for (const [level, count] of counts.entries()) {
    below += count;
    sumBelow += count * level;
    const above = levels.length - below;
    const spread = below * above * (sumBelow / below - (total - sumBelow) / above) ** 2;
    if (spread > best) [threshold, best] = [level, spread];
  }
  return { width, height, data: levels.map((level) => Number(level > threshold)) };
}

/** The connected part of a mask that is nearest to a point. */
export function regionAt({ width, height, data }: Mask, { x, y }: Point): Mask {
  const away = (at: number): number => Math.hypot((at % width) - x, Math.floor(at / width) - y);
  const inside = [...data.keys()].filter((at) => data[at]);
  const region = new Set(inside.length > 0 ? [inside.reduce((a, b) => (away(b) < away(a) ? b : a))] : []);
  for (const at of region) {
    const beside = [at - width, at + width, at % width > 0 ? at - 1 : at, (at + 1) % width > 0 ? at + 1 : at];
    for (const next of beside) if (data[next]) region.add(next);
  }
  return { width, height, data: data.map((_, at) => Number(region.has(at))) };
}

/** Stretches a mask over a box of a blank frame. Each pixel takes the one that its centre falls in. */
export function placeMask(mask: Mask, box: Box, { width, height }: Size): Mask {
  const data = new Uint8Array(width * height);
  for (let y = 0; y < box.height; y++) {
    const row = Math.floor(((y + 0.5) * mask.height) / box.height) * mask.width;
    for (let x = 0; x < box.width; x++) {
      data[(box.y + y) * width + box.x + x] = mask.data[row + Math.floor(((x + 0.5) * mask.width) / box.width)];
    }
  }
  return { width, height, data };
}

/** The smallest box that holds a mask and a point. */
export function boundsOf({ width, data }: Mask, point: Point): Box {
  let [left, top] = [Math.floor(point.x), Math.floor(point.y)];
  let [right, bottom] = [left, top];
  for (let at = 0; at < data.length; at++) {
    if (!data[at]) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}
