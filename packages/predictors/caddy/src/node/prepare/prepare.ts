import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, quantile, spreadEvenly, type TaskOptions } from "@reverie/base";
import { cacheFolder } from "@reverie/base/node";
import { type Clip, type Dataset, openDataset, SPLITS } from "@reverie/datasets";
import {
  type Box,
  type FootageOptions,
  type Frame,
  type MediaInfo,
  mediaKind,
  naturalOrder,
  parseFootage,
  probeMedia,
  resizeFrame,
  type Size,
  sameSize,
  writeVideo,
} from "@reverie/media";
import { formatSize } from "@reverie/media/frames";
import { steady } from "../../tracking/align.js";
import { describeFigure, type FigureSummary } from "../../tracking/describe.js";
import { isNear, track } from "../../tracking/locate.js";
import { listWindows, readClips, sampleFrames } from "../clips.js";
import { type Camera, studyCamera } from "./camera.js";
import { chooseCrop, chooseRate, chooseSize, longerSide, scaleBox, shrunkTo } from "./framing.js";

/** Footage is studied at no more than this size and rate. */
const STUDY = { side: 224, fps: 12.5, samples: 160, bursts: 60, burst: 4 };
const LEAST_SECONDS = 10;
/** Most of the footage must lie in shots of at least this many seconds. */
const LEAST_SHOT = 3;
const MOST_PROBED = 16;
/** Frames to steady for each minute of the run, and at least and at most. */
const STEADIED = { perMinute: 900, least: 600, most: 9000 };
/** What each decoding may take of a timed run. Too few excerpts would miss places where the figure goes. */
const DECODING = { share: 0.06, leastSeconds: 20 };

export interface PrepareOptions extends Pick<FootageOptions, "start" | "end" | "crop" | "fps" | "size">, TaskOptions {
  /** The length of the run that will follow. Long footage is sampled, so that preparing takes a small part of it. */
  readonly minutes?: number;
}

/** Options for `trainCaddy`. Spread them after your own: those that are undefined have been applied already. */
export interface PreparedFootage {
  readonly data: string | readonly string[];
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly crop: Box | undefined;
  readonly fps: number;
  readonly size: Size;
}

/** The headers of some of the files. Bad ones are left for `openDataset` to report. */
async function probeSome(paths: readonly string[], options: TaskOptions): Promise<MediaInfo[]> {
  const files: string[] = [];
  for (const path of paths) {
    const inside = await readdir(path, { recursive: true }).catch(() => [""]);
    files.push(...inside.sort(naturalOrder).map((name) => join(path, name)));
  }
  const videos = files.filter((file) => mediaKind(file) === "video");
  const some = videos.length > 0 ? spreadEvenly(videos, MOST_PROBED) : spreadEvenly(files.filter(mediaKind), 1);
  const probed = await Promise.all(
    some.map((file) => probeMedia(file, { signal: options.signal }).catch(() => undefined)),
  );
  return probed.filter((info) => info !== undefined);
}

const allClips = (dataset: Dataset): Clip[] => [...new Set(SPLITS.flatMap((split) => dataset.clips(split)))];

function requireLongShots(dataset: Dataset): void {
  const secondsOf = (clips: readonly Clip[]): number =>
    clips.reduce((sum, { frames }) => sum + frames, 0) / dataset.fps;
  const seconds = secondsOf(allClips(dataset));
  if (seconds < LEAST_SECONDS && !dataset.endless) {
    const remedy = `give at least ${LEAST_SECONDS}, and a few minutes for a good game`;
    throw new InputError(`${dataset.path}: too short, at ${Number(seconds.toFixed(1))} seconds; ${remedy}`);
  }
  const shots = dataset.clips("train");
  // Separate files may be short: each is a take, not a cut.
  const cuts = shots.length - new Set(shots.map(({ source }) => source)).size;
  if (cuts > 0 && secondsOf(shots.filter(({ frames }) => frames >= LEAST_SHOT * dataset.fps)) < secondsOf(shots) / 2) {
    const remedy = "use one unbroken shot, or pick one with --start and --end";
    throw new InputError(
      `${dataset.path}: it cuts every ${(secondsOf(shots) / shots.length).toFixed(1)} seconds; ${remedy}`,
    );
  }
}

/** How fast the figure goes when it does, in pixels a second. */
async function measureSpeed(dataset: Dataset, camera: Camera, { leastMass }: FigureSummary): Promise<number> {
  const shape = { frames: STUDY.burst, skip: 0 };
  const steps: number[] = [];
  for (const burst of await readClips(dataset, listWindows(dataset, "train", shape, STUDY.bursts), shape)) {
    track(burst.map(camera.steadied), camera.background, leastMass).forEach((to, t, all) => {
      const from = all[t - 1];
      if (from && to && isNear(from, to)) steps.push(Math.hypot(to.x - from.x, to.y - from.y));
    });
  }
  return quantile(steps, 0.85) * dataset.fps || 0;
}

/** Writes the steadied and cropped footage into the cache, as one video. `crop` is in the pixels that were studied. */
async function rewrite(
  dataset: Dataset,
  camera: Camera,
  crop: Box,
  size: Size,
  options: PrepareOptions,
): Promise<string> {
  const clips = allClips(dataset);
  const stored = clips.reduce((sum, { frames }) => sum + frames, 0);
  const affordable = Math.max(
    STEADIED.least,
    Math.round(STEADIED.perMinute * (options.minutes ?? Number.POSITIVE_INFINITY)),
  );
  const total = Math.min(stored, affordable, STEADIED.most);
  const path = cacheFolder(
    "steadied",
    `${dataset.fingerprint}-${[total, ...Object.values(crop), formatSize(size)].join("-")}.mp4`,
  );
  const box = scaleBox(crop, camera.background, dataset);
  async function* frames(): AsyncGenerator<Frame> {
    let done = 0;
    for (const clip of clips) {
      for await (const frame of dataset.frames(clip)) {
        if (done === total) return;
        const pose = camera.poseOf(resizeFrame(frame, camera.background));
        yield resizeFrame(steady(frame, pose, box), size);
        options.onProgress?.({ task: "steadying", done: ++done, total });
      }
    }
  }
  // A resumed run must find the very file that it began with.
  if (!existsSync(path)) await writeVideo(path, frames(), { fps: dataset.fps, signal: options.signal });
  return path;
}

/**
 * Readies footage for the `tiny` preset: cancels camera shake, finds what moves, and chooses the crop, rate and size that
 * `options` leave open. It says what it chose through `onNote`, and refuses footage that will not work.
 */
export async function prepareFootage(
  data: string | readonly string[],
  options: PrepareOptions = {},
): Promise<PreparedFootage> {
  const { signal, onProgress, onNote, minutes } = options;
  const given = parseFootage(options);
  const { start, end } = given;
  const infos = await probeSome([data].flat(), options);
  const [first] = infos;
  const isVideo = first?.kind === "video";
  const reading = {
    signal,
    onProgress,
    start,
    end,
    crop: given.crop,
    budgetSeconds: minutes && Math.max(DECODING.leastSeconds, minutes * 60 * DECODING.share),
  };
  const dataset = await openDataset(data, {
    ...reading,
    onNote,
    size: first && shrunkTo(given.crop ?? first, STUDY.side),
    fps: isVideo ? first.fps / Math.ceil(first.fps / STUDY.fps) : undefined,
  });
  try {
    requireLongShots(dataset);
    const samples = await sampleFrames(dataset, "train", STUDY.samples);
    const camera = studyCamera(samples, dataset.path);
    const figure = describeFigure(samples.map(camera.steadied), camera.background, dataset.path);
    const source: Size = given.crop ?? first ?? dataset;
    const margin = Math.ceil(camera.shake);
    const whole = { x: margin, y: margin, width: dataset.width - 2 * margin, height: dataset.height - 2 * margin };
    const crop = given.crop ? whole : chooseCrop(figure, dataset, margin);
    const kept = scaleBox(crop, dataset, source);
    const size = given.size ?? chooseSize(kept, longerSide(figure.extent) / longerSide(crop));
    const speed = (await measureSpeed(dataset, camera, figure)) / longerSide(crop);
    const fps = given.fps ?? (isVideo ? chooseRate(first.fps, speed) : dataset.fps);

    const zoom = source.width / dataset.width;
    const isWhole = sameSize(kept, source);
    const shown = given.crop ?? (isWhole ? undefined : kept);
    const [wide, high] = [figure.extent.width, figure.extent.height].map((length) => Math.round(length * zoom));
    onNote?.(
      camera.shake > 0
        ? `the camera shakes by up to ${(camera.shake * zoom).toFixed(1)} pixels, which is cancelled`
        : "the camera is fixed",
    );
    onNote?.(
      `what moves is about ${wide}x${high} pixels, and shows in ${Math.round((100 * figure.sightings.length) / samples.length)}% of the frames`,
    );
    const part = shown ? `the crop ${shown.x},${shown.y},${shown.width},${shown.height}` : "the whole picture";
    onNote?.(`using ${part} at ${formatSize(size)} and ${fps} frames a second; --crop, --size and --fps change that`);

    // A crop in pixels suits only files of one size.
    if (camera.shake === 0 && (isWhole || infos.every((info) => sameSize(info, source))))
      return { data, start, end, crop: shown, fps, size };
    const sharp = shrunkTo(source, longerSide(dataset) * Math.max(1, longerSide(size) / longerSide(crop)));
    const full = await openDataset(data, { ...reading, size: sharp, fps });
    const path = await rewrite(full, camera, crop, size, options).finally(() => full.dispose());
    return { data: path, start: undefined, end: undefined, crop: undefined, fps, size };
  } finally {
    await dataset.dispose();
  }
}
