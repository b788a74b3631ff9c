// The intuitive physics set: `annotations.csv`, with `keyframes/` and `segment_masks/` beside it.

import { dirname, join } from "node:path";
import { groupBy, InputError, parseSettings, spreadEvenly } from "@reverie/base";
import { readText } from "@reverie/base/node";
import { readNpy } from "@reverie/checkpoint";
import { readTables } from "@reverie/datasets";
import { probeMedia, readImage, sameSize } from "@reverie/media";
import { formatSize } from "@reverie/media/frames";
import { z } from "zod";
import { isInside } from "../../prompts/frames.js";
import { requireFiles } from "../files.js";
import type { Moment, PhysicsItem } from "./physics.js";

const name = z.string().regex(/^[^/\\:.][^/\\:]*$/, { error: "expected the name of a folder" });
const pixel = z
  .string()
  .regex(/^\d+(\.\d*)?$/, { error: "expected a number of pixels, such as 210.5" })
  .transform(Number);
const Annotation = z.object({ category: name, video_id: name, factual_x: pixel, factual_y: pixel });

interface MomentFiles {
  readonly frame: string;
  readonly mask: string;
}

async function readMoment(files: MomentFiles): Promise<Moment> {
  const [frame, array] = [await readImage(files.frame), await readNpy(files.mask)];
  const { width, height } = frame;
  const data = Uint8Array.from(array.floats(), (value) => Number(value > 0));
  if (data.length === width * height) return { frame, mask: { width, height, data } };
  throw new InputError(
    `${files.mask}: is [${array.shape}], but its frame is ${formatSize(frame)}; download the set again`,
  );
}

export async function readPhysicsSet(given: string, limit?: number): Promise<PhysicsItem[]> {
  const path = /\.csv$/i.test(given) ? given : join(given, "annotations.csv");
  const readings = readTables(await readText(path), path).map(({ rows }) => rows.map(({ cells }) => cells));
  // The right separator is the one that divides the titles most.
  const [[titles = [], ...lines]] = readings.toSorted(([a = []], [b = []]) => b.length - a.length);
  const header = titles.map((title) => title.toLowerCase());
  const absent = Object.keys(Annotation.shape).filter((column) => !header.includes(column));
  if (absent.length > 0)
    throw new InputError(`${path}: its first line lacks the columns ${absent.join(", ")}; add them`);
  if (lines.length === 0) throw new InputError(`${path}: lists no items; download the set again`);
  const listed = lines.map((fields, i) => {
    const record = Object.fromEntries(header.map((column, at) => [column, fields[at]]));
    const { category, video_id, factual_x, factual_y } = parseSettings(Annotation, record, `${path}, item ${i + 1}`);
    const files = [2, 3].map((number) => ({
      frame: join(dirname(path), "keyframes", category, video_id, `frame_0${number}.png`),
      mask: join(dirname(path), "segment_masks", category, video_id, `frame${number}_overall_mask.npy`),
    }));
    return { id: `${category}_${video_id}`, group: category, point: { x: factual_x, y: factual_y }, files };
  });
  const repeated = [...groupBy(listed, ({ id }) => id)].find(([, same]) => same.length > 1);
  if (repeated) throw new InputError(`${path}: lists ${repeated[0]} twice; remove one`);
  const items = spreadEvenly(listed, limit ?? listed.length);
  requireFiles(
    path,
    items.flatMap(({ files }) => files.flatMap(({ frame, mask }) => [frame, mask])),
    "download the whole set",
  );
  for (const { id, point, files } of items) {
    const [first, second] = [await probeMedia(files[0].frame), await probeMedia(files[1].frame)];
    if (!sameSize(first, second) || first.width !== first.height || !isInside(point, second)) {
      const found = `frames of ${formatSize(first)} and ${formatSize(second)}, and the point ${point.x},${point.y}`;
      throw new InputError(`${path}: ${id} has ${found}; give two squares of one size, and a point within them`);
    }
  }
  return items.map(({ files, ...item }) => ({
    ...item,
    read: async () => ({ before: await readMoment(files[0]), after: await readMoment(files[1]) }),
  }));
}
