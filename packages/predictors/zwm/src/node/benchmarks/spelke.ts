// SpelkeBench's HDF5 file: a group for each image, with `rgb`, `segment` and perhaps `centroid`.

import { mean, roundToEven, spreadEvenly } from "@reverie/base";
import { type Hdf5Reader, readHdf5 } from "@reverie/datasets/hdf5";
import { type Point, resizeFrame } from "@reverie/media";
import { isInside } from "../../prompts/frames.js";
import type { Mask } from "../../prompts/regions.js";
import { requireFiles } from "../files.js";
import type { SegmentCase } from "./segments.js";

const SIDE = 256;
const SIZE = { width: SIDE, height: SIDE };
const EROSION = 2;

/** Whether a pixel is in the mask. As in OpenCV's morphology, the frame's edge is no boundary. */
const covers = (mask: Mask, x: number, y: number): boolean =>
  !isInside({ x, y }, mask) || mask.data[y * mask.width + x] > 0;

function pixelsOf({ width, data }: Mask): Point[] {
  return [...data.keys()].filter((at) => data[at]).map((at) => ({ x: at % width, y: Math.floor(at / width) }));
}

function eroded(mask: Mask): Mask {
  const offsets = Array.from({ length: 2 * EROSION + 1 }, (_, i) => i - EROSION);
  const data = new Uint8Array(mask.data.length);
  for (const { x, y } of pixelsOf(mask)) {
    data[y * mask.width + x] = Number(offsets.every((dy) => offsets.every((dx) => covers(mask, x + dx, y + dy))));
  }
  return data.includes(1) ? { ...mask, data } : mask;
}

/** The middle of a mask or, where that lies outside it, the first of its pixels that are furthest from its outline. */
export function probeOf(mask: Mask): Point {
  const pixels = pixelsOf(mask);
  const middle = { x: roundToEven(mean(pixels.map(({ x }) => x))), y: roundToEven(mean(pixels.map(({ y }) => y))) };
  if (mask.data[middle.y * mask.width + middle.x]) return middle;
  const core = eroded(mask);
  const inner = pixelsOf(core);
  const outline = inner
    .flatMap(({ x, y }) => [
      { x: x - 1, y },
      { x: x + 1, y },
      { x, y: y - 1 },
      { x, y: y + 1 },
    ])
    .filter(({ x, y }) => !covers(core, x, y));
  const depths = inner.map(({ x, y }) =>
    outline.reduce((least, edge) => Math.min(least, (edge.x - x) ** 2 + (edge.y - y) ** 2), Number.POSITIVE_INFINITY),
  );
  return inner[depths.indexOf(depths.reduce((a, b) => Math.max(a, b)))];
}

/** OpenCV's nearest neighbour, which takes the pixel under each new one's corner. */
function scaledMask(data: Uint8Array, width: number, height: number): Mask {
  const source = (at: number): number =>
    Math.floor((Math.floor(at / SIDE) * height) / SIDE) * width + Math.floor(((at % SIDE) * width) / SIDE);
  return { ...SIZE, data: new Uint8Array(SIDE ** 2).map((_, at) => Number(data[source(at)] > 0)) };
}

/** The stored probes of an image, if it has any, once its arrays are known to agree. */
function checkImage(file: Hdf5Reader, key: string): Point[] | undefined {
  const [rgb, [count, ...sides]] = [file.shape(`${key}/rgb`), file.shape(`${key}/segment`)];
  if (`${rgb}` !== `${sides},3` || sides.length !== 2 || count === 0) {
    throw file.fault(`"${key}" lacks an rgb of [H, W, 3] and a segment of [n, H, W]`);
  }
  if (!file.has(`${key}/centroid`)) return undefined;
  const numbers = file.numbers(`${key}/centroid`);
  const probes = Array.from({ length: count }, (_, i) => ({ x: numbers[2 * i], y: numbers[2 * i + 1] }));
  if (numbers.length === 2 * count && probes.every((probe) => isInside(probe, SIZE))) return probes;
  throw file.fault(`"${key}/centroid" is not one point within ${SIDE}x${SIDE} for each segment`);
}

function readImage(file: Hdf5Reader, key: string, stored?: readonly Point[]): Awaited<ReturnType<SegmentCase["read"]>> {
  const [count, height, width] = file.shape(`${key}/segment`);
  const doubled = resizeFrame({ width, height, data: file.bytes(`${key}/rgb`) }, { width: 2 * SIDE, height: 2 * SIDE });
  const masks = Array.from({ length: count }, (_, i) => scaledMask(file.bytes(`${key}/segment`, i), width, height));
  // A mask so thin that scaling loses it can only be missed.
  const probes = stored ?? masks.map((mask) => (mask.data.includes(1) ? probeOf(mask) : { x: 0, y: 0 }));
  return { frame: resizeFrame(doubled, SIZE), masks, probes };
}

export async function readSpelkeBench(path: string, limit?: number): Promise<SegmentCase[]> {
  requireFiles("--data", [path], "name spelke_bench.h5");
  return readHdf5(path, (file) => {
    const keys = spreadEvenly(file.keys("/"), limit ?? Infinity);
    if (keys.length === 0) throw file.fault("it holds no images");
    return keys.map((id) => {
      const stored = checkImage(file, id);
      return {
        id,
        group: /^[a-z]+/i.exec(id)?.[0] ?? "other",
        read: () => readHdf5(path, (open) => readImage(open, id, stored)),
      };
    });
  });
}
