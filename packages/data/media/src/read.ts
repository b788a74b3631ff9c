import { formatBytes, InputError, type TaskOptions } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import type { Tensor } from "@reverie/tensor";
import { MediaError } from "./errors.js";
import type { FootageOptions } from "./options.js";
import { parseFootage } from "./parse.js";
import { type FootagePlan, planFootage, TIME_SLACK } from "./plan.js";
import { formatSize } from "./size.js";
import { type OpenSource, openSource } from "./source.js";
import { clipsToTensor } from "./tensors.js";
import type { CheckedMedia, Frame, MediaInfo, Source, TimedFrame } from "./types.js";

export interface ReadOptions extends FootageOptions, TaskOptions {
  /** Stop after this many frames. */
  readonly frames?: number;
  /** False is quicker, and spaces a video's frame times evenly unless there is an `end` to find. Default true. */
  readonly exactTimes?: boolean;
}

/** Size, rate and length, from the header and the first frame. */
export async function probeMedia(source: Source, { signal }: TaskOptions = {}): Promise<MediaInfo> {
  return (await openSource(source, signal)).info;
}

/** Decodes every frame, to count and time them exactly and to find damage. */
export async function checkMedia(
  source: Source,
  { minFrames = 1, ...task }: TaskOptions & { readonly minFrames?: number } = {},
): Promise<CheckedMedia> {
  const opened = await openSource(source, task.signal);
  const { name, info } = opened;
  const times: number[] = [];
  // One corner is the least that can be asked for, and takes the same route as any other read.
  const crop = { x: 0, y: 0, width: Math.min(2, info.width), height: Math.min(2, info.height) };
  for await (const { time } of opened.read({ crop }, task)) {
    times.push(time);
    task.onProgress?.({ task: "checking", done: times.length, total: Math.max(info.frames, times.length) });
  }
  if (times.length < Math.max(1, minFrames)) throw tooShort(name, times.length, minFrames);
  const last = times[times.length - 1];
  const measured = (times.length - 1) / last;
  // The declared rate is free of the rounding in frame times, so it stands unless the frames contradict it.
  const fps = last > 0 && Math.abs(measured / info.fps - 1) > 0.01 ? measured : info.fps;
  return { ...info, fps, duration: Number((last + 1 / fps).toFixed(6)), frames: times.length, times };
}

function tooShort(name: string, found: number, needed: number): MediaError {
  const count = `${found} ${found === 1 ? "frame" : "frames"}, but ${needed} ${needed === 1 ? "is" : "are"} needed`;
  return new MediaError(name, "too-short", `it gives ${count}; use longer footage, or take more of it`);
}

function announce({ name, info }: OpenSource, options: ReadOptions): FootagePlan {
  const { frames = 1, onNote } = options;
  if (!Number.isInteger(frames) || frames < 1) throw new InputError(`frames: ${frames} is no count; give 1 or more`);
  const plan = planFootage(info, options);
  if (plan.note) onNote?.(`${name}: ${plan.note}`);
  return plan;
}

async function* take(opened: OpenSource, options: ReadOptions, expected: number): AsyncGenerator<TimedFrame> {
  const footage = parseFootage(options);
  const { end = Number.POSITIVE_INFINITY } = footage;
  const { frames = Number.POSITIVE_INFINITY, onProgress } = options;
  let done = 0;
  for await (const frame of opened.read(footage, options)) {
    if (frame.time >= end - TIME_SLACK) return;
    done++;
    onProgress?.({ task: "decoding", done, total: Math.max(done, Math.min(frames, expected)) });
    yield frame;
    if (done === frames) return;
  }
}

/**
 * Streams frames as a player shows them, from `start` up to but not including `end`.
 * Without `fps`, every stored frame comes once. Damage is reported when the end of the file is reached.
 */
export async function* readFrames(source: Source, options: ReadOptions = {}): AsyncGenerator<TimedFrame> {
  const opened = await openSource(source, options.signal);
  yield* take(opened, options, announce(opened, options).frames);
}

/** The last `count` frames. A video's declared length may be too long, so it looks further back until it has them. */
async function lastFrames(
  opened: OpenSource,
  options: ReadOptions,
  plan: FootagePlan,
  count: number,
): Promise<Frame[]> {
  const { start = 0 } = parseFootage(options);
  for (let back = count + Math.ceil(plan.fps); ; back *= 4) {
    const skipped = Math.max(0, plan.frames - back);
    const frames: Frame[] = [];
    const tail = { ...options, start: start + skipped / plan.fps, frames: undefined };
    for await (const frame of take(opened, tail, plan.frames - skipped)) {
      if (frames.push(frame) > count) frames.shift();
    }
    if (frames.length === count || skipped === 0) return frames;
  }
}

/** Footage as a tensor, [1, 3, T, H, W] in [-1, 1]: all of it, or exactly `frames` frames from its start or its end. */
export async function readVideo(
  source: Source,
  options: ReadOptions & { readonly from?: "start" | "end" } = {},
): Promise<Tensor> {
  const opened = await openSource(source, options.signal);
  const plan = announce(opened, options);
  const { frames: count, from } = options;
  requireMemory(opened.name, plan, Math.min(count ?? plan.frames, plan.frames));
  const frames: Frame[] = [];
  if (from === "end" && count) frames.push(...(await lastFrames(opened, options, plan, count)));
  else for await (const frame of take(opened, options, plan.frames)) frames.push(frame);
  if (frames.length < (count ?? 1)) throw tooShort(opened.name, frames.length, count ?? 1);
  return clipsToTensor([frames]);
}

function requireMemory(name: string, plan: FootagePlan, frames: number): void {
  // Each value is held as a byte and as a float.
  const bytes = frames * plan.width * plan.height * 3 * 5;
  if (bytes <= memoryLimit()) return;
  const need = `${frames} frames of ${formatSize(plan)} need ${formatBytes(bytes)} of memory`;
  throw new MediaError(name, "too-large", `${need}, and there is ${formatBytes(memoryLimit())}; lower size or frames`);
}
