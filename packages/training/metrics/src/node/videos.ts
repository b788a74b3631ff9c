import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { fileError } from "@reverie/base/node";
import { openDataset, type Split } from "@reverie/datasets";
import {
  type FootageOptions,
  listFrames,
  mediaKind,
  naturalOrder,
  parseFootage,
  planFootage,
  probeMedia,
  type ReadOptions,
  readFrames,
  type Size,
} from "@reverie/media";
import { openPerceptual } from "../perceptual.js";
import { type Clip, type CompareOptions, type Comparison, compareClips } from "./compare.js";
import { type FeatureNetwork, type FeatureOptions, openFeatures } from "./features.js";

const RATE_TOLERANCE = 0.02;

/** `start`, `end`, `fps` and `crop` choose from the real footage. Both sets come to `size`: by default the generated. */
export interface CompareVideosOptions
  extends FootageOptions,
    FeatureOptions,
    Pick<CompareOptions, "context" | "frames"> {
  /** What `openPerceptual` takes. */
  readonly perceptual?: string | readonly string[];
  /** What `openFeatures` takes. */
  readonly features?: string;
  /** Read the real footage as a dataset, and take this split. Default: all of it, or a packed dataset's "test". */
  readonly split?: Split;
}

export interface VideoComparison extends Comparison {
  /** What was compared, and how. */
  readonly protocol: Readonly<Record<string, unknown>>;
}

/** A video, an image or a folder of frames is one clip. Any other folder is searched for those, in natural order. */
async function findClips(path: string): Promise<string[]> {
  const refuse = (error: unknown): Promise<never> => Promise.reject(fileError(path, error));
  if (!(await stat(path).catch(refuse)).isDirectory()) return [path];
  const names = (await readdir(path).catch(refuse)).filter((name) => !name.startsWith(".")).sort(naturalOrder);
  const hasVideos = names.some((name) => mediaKind(name) === "video");
  if (!hasVideos && (await listFrames(path)).length > 0) return [path];
  const found: string[] = [];
  for (const name of names) {
    const child = join(path, name);
    if (mediaKind(name) === "video" || (await stat(child).catch(refuse)).isDirectory())
      found.push(...(await findClips(child)));
  }
  return found;
}

interface VideoSet {
  readonly clips: readonly Clip[];
  /** Of its first clip, as it is read. Frames in files of their own have no rate. */
  readonly size: Size;
  readonly fps?: number;
  dispose?(): Promise<void>;
}

async function openSet(path: string, options: ReadOptions & { readonly split?: Split }): Promise<VideoSet> {
  if (options.split !== undefined || /^synth:|\.(h5|hdf5?)$/i.test(path)) {
    const { split = "test" } = options;
    const dataset = await openDataset(path, { ...options, cuts: false });
    const clips = dataset.clips(split).map((clip) => dataset.frames(clip));
    if (clips.length > 0) return { clips, size: dataset.preprocessing.size, dispose: () => dataset.dispose() };
    await dataset.dispose();
    throw new InputError(`${path}: its ${split} split is empty; name other footage, or another split`);
  }
  const paths = await findClips(path);
  if (paths.length === 0) throw new InputError(`${path}: holds no videos or frames; name a folder that does`);
  const first = await probeMedia(paths[0], options);
  const { width, height, fps } = planFootage(first, options);
  const size = { width, height };
  // Each reader has its own progress, which would hide that of the whole.
  const clips = paths.map((clip) => readFrames(clip, { ...options, size, onProgress: undefined }));
  return { clips, size, fps: first.kind === "video" ? fps : undefined };
}

/** Compares two sets of videos on disk, pairing them in natural order. */
export async function compareVideos(
  real: string,
  generated: string,
  options: CompareVideosOptions = {},
): Promise<VideoComparison> {
  const { split, context = 0, frames, range, signal, onNote, onProgress } = options;
  const footage = parseFootage(options);
  const { size, fit, filter } = footage;
  const task = { signal, onNote, onProgress };
  const made = await openSet(generated, { size, fit, filter, ...task });
  let truth: VideoSet | undefined;
  let features: FeatureNetwork | undefined;
  try {
    const perceptual = options.perceptual ? await openPerceptual(options.perceptual, task) : undefined;
    features = options.features ? await openFeatures(options.features, options) : undefined;
    truth = await openSet(real, { ...footage, size: made.size, split, ...task });
    if (truth.fps && made.fps && Math.abs(truth.fps / made.fps - 1) > RATE_TOLERANCE) {
      const [has, wants] = [truth.fps, made.fps].map((fps) => Number(fps.toFixed(2)));
      onNote?.(`${real} has ${has} frames a second and ${generated} ${wants}; to pair them by time, give fps ${wants}`);
    }
    const comparison = await compareClips(truth.clips, made.clips, { context, frames, perceptual, features, ...task });
    const videos = { real: truth.clips.length, generated: made.clips.length };
    const networks = {
      perceptual: options.perceptual,
      features: options.features,
      range,
      clipFrames: features?.frames,
    };
    const protocol = { real, generated, videos, ...footage, size: made.size, split, context, frames, ...networks };
    return { ...comparison, protocol };
  } finally {
    for (const opened of [features, truth, made]) await opened?.dispose?.();
  }
}
