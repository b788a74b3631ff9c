// `dataset.json`: the points that the published flow and depth benchmarks ask about.

import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { groupBy, InputError, parseSettings, spreadEvenly } from "@reverie/base";
import { readJson } from "@reverie/base/node";
import { type Frame, probeMedia, readImage, sameSize } from "@reverie/media";
import { formatSize } from "@reverie/media/frames";
import { z } from "zod";
import { requireFiles } from "../files.js";
import type { DepthCase } from "./depth.js";
import { type FlowCase, UID } from "./flow.js";
import type { FramesSource, Question } from "./points.js";

export const PLAN_FILE = "dataset.json";
export const FRAMES_FOLDER = "frames";

const fraction = z.number().min(0).max(1);
const Entry = z.object({
  uid: z.string(),
  query_frame_file: z.string().min(1),
  target_frame_file: z.string().min(1),
  query_x_raster: fraction,
  query_y_raster: fraction,
});
type Entry = z.output<typeof Entry>;

const FlowEntry = Entry.extend({
  uid: z.string().regex(UID, { error: "expected VIDEO_FRAME,VIDEO_FRAME,TRACK" }),
  target_x_raster: z.number(),
  target_y_raster: z.number(),
  occluded: z.union([z.boolean(), z.number()]).default(false).transform(Boolean),
});
export type FlowEntry = z.output<typeof FlowEntry>;

const POINT = /_point[01]$/;
const DepthEntry = Entry.extend({
  uid: z.string().regex(POINT, { error: "expected an id that ends in _point0 or _point1" }),
  dataset_name: z.string(),
  depth: z.number().nonnegative(),
});

export interface PlanOptions {
  /** Default: `frames` beside the plan. */
  readonly frames?: string;
  readonly limit?: number;
}

async function readPlan<E extends Entry>(given: string, Schema: z.ZodType<E>): Promise<{ path: string; entries: E[] }> {
  const path = (await stat(given).catch(() => undefined))?.isDirectory() ? join(given, PLAN_FILE) : given;
  const list = await readJson(path);
  if (!Array.isArray(list) || list.length === 0) {
    throw new InputError(`${path}: not a list of points; name a benchmark's ${PLAN_FILE}`);
  }
  const entries = list.map((entry, i) => parseSettings(Schema, entry, `${path}, entry ${i + 1}`));
  const repeated = [...groupBy(entries, ({ uid }) => uid)].find(([, same]) => same.length > 1);
  if (repeated) throw new InputError(`${path}: the uid ${repeated[0]} is there twice; give each point its own`);
  return { path, entries };
}

const pairOf = (entry: Entry): string => `${entry.query_frame_file}\n${entry.target_frame_file}`;

/** The frames that entries name, once it is known that all are there and that each pair has one size. */
async function framesOf(
  plan: string,
  entries: readonly Entry[],
  options: PlanOptions,
): Promise<(name: string) => Promise<Frame>> {
  const { frames = join(dirname(plan), FRAMES_FOLDER) } = options;
  const names = new Set(entries.flatMap((entry) => [entry.query_frame_file, entry.target_frame_file]));
  const paths = [...names].map((name) => join(frames, name));
  requireFiles(plan, paths, "write them with `reverie zwm extract`, or name their folder with --frames");
  const sizes = new Map<string, Pick<Frame, "width" | "height">>();
  for (const name of names) sizes.set(name, await probeMedia(join(frames, name)));
  for (const { uid, query_frame_file, target_frame_file } of entries) {
    const [first, second] = [sizes.get(query_frame_file), sizes.get(target_frame_file)];
    if (!first || !second || sameSize(first, second)) continue;
    throw new InputError(
      `${plan}: the frames of ${uid} are ${formatSize(first)} and ${formatSize(second)}; give them one size`,
    );
  }
  return (name) => readImage(join(frames, name));
}

/** Gives entries that name the same two frames the same source. */
function questioner(read: (name: string) => Promise<Frame>): (entry: Entry) => Question {
  const sources = new Map<string, FramesSource>();
  return (entry) => {
    const [, , from, to] = UID.exec(entry.uid) ?? [];
    const frames = sources.get(pairOf(entry)) ?? {
      read: async () => [await read(entry.query_frame_file), await read(entry.target_frame_file)],
      gap: from === undefined ? undefined : Number(to) - Number(from),
    };
    sources.set(pairOf(entry), frames);
    return { frames, query: { x: entry.query_x_raster, y: entry.query_y_raster } };
  };
}

/** Ordered by pair of frames, so that points can share passes. */
export function flowCases(entries: readonly FlowEntry[], read: (name: string) => Promise<Frame>): FlowCase[] {
  const ask = questioner(read);
  return [...groupBy(entries, pairOf).values()].flat().map((entry) => ({
    id: entry.uid,
    ...ask(entry),
    target: { x: entry.target_x_raster, y: entry.target_y_raster },
    occluded: entry.occluded,
  }));
}

export async function readFlowPlan(given: string, options: PlanOptions): Promise<FlowCase[]> {
  const { path, entries } = await readPlan(given, FlowEntry);
  const chosen = spreadEvenly(entries, options.limit ?? entries.length);
  return flowCases(chosen, await framesOf(path, chosen, options));
}

export async function readDepthPlan(given: string, options: PlanOptions): Promise<DepthCase[]> {
  const { path, entries } = await readPlan(given, DepthEntry);
  const pairs = spreadEvenly(
    [...groupBy(entries, ({ uid }) => uid.replace(POINT, ""))],
    options.limit ?? entries.length,
  );
  const single = pairs.find(([, points]) => points.length < 2);
  if (single) throw new InputError(`${path}: ${single[1][0].uid} has no partner; add the pair's other point`);
  const ask = questioner(
    await framesOf(
      path,
      pairs.flatMap(([, points]) => points),
      options,
    ),
  );
  return pairs.map(([id, points]) => {
    const ordered = points.toSorted((a, b) => a.uid.localeCompare(b.uid));
    return {
      id,
      group: ordered[0].dataset_name,
      questions: ordered.map(ask),
      depths: ordered.map(({ depth }) => depth),
    };
  });
}
