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
  probeMedia,
  type ReadOptions,
  readFrames,
  type Size,
} from "@reverie/media";
import { openPerceptual } from "../perceptual.js";
import { type Clip, type CompareOptions, type Comparison, compareClips } from "./compare.js";
import { type FeatureOptions, openFeatures } from "./features.js";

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

async function requireClips(path: string): Promise<string[]> {
  const found = await findClips(path);
  if (found.length === 0) throw new InputError(`${path}: holds no videos or frames; name a folder that does`);
  return found;
}

async function openReal(
  path: string,
  split: Split | undefined,
  options: ReadOptions,
): Promise<{ readonly clips: Clip[]; dispose?(): Promise<void> }> {
  if (split === undefined && !/^synth:|\.(h5|hdf5)$/i.test(path)) {
    return { clips: (await requireClips(path)).map((clip) => readFrames(clip, options)) };
  }
  const dataset = await openDataset(path, { ...options, cuts: false });
  return {
    clips: dataset.clips(split ?? "test").map((clip) => dataset.frames(clip)),
    dispose: () => dataset.dispose(),
  };
}

/** Compares two sets of videos on disk, pairing them in natural order. */
export async function compareVideos(
  real: string,
  generated: string,
  options: CompareVideosOptions = {},
): Promise<VideoComparison> {
  const { split, context = 0, frames, signal, onNote } = options;
  const footage = parseFootage(options);
  const paths = await requireClips(generated);
  const { width, height }: Size = footage.size ?? (await probeMedia(paths[0], { signal }));
  const scaling = { size: { width, height }, fit: footage.fit, filter: footage.filter };
  const realSet = await openReal(real, split, { ...footage, ...scaling, signal, onNote });
  const clips = paths.map((path) => readFrames(path, { ...scaling, signal, onNote }));
  const protocol = {
    real,
    generated,
    videos: { real: realSet.clips.length, generated: clips.length },
    ...footage,
    ...scaling,
    split,
    context,
    frames,
    perceptual: options.perceptual,
    features: options.features,
    range: options.range,
  };
  try {
    const perceptual = options.perceptual ? await openPerceptual(options.perceptual, options) : undefined;
    const features = options.features ? await openFeatures(options.features, options) : undefined;
    const comparison = compareClips(realSet.clips, clips, { ...options, perceptual, features });
    return {
      ...(await comparison.finally(features?.dispose)),
      protocol: { ...protocol, clipFrames: features?.frames },
    };
  } finally {
    await realSet.dispose?.();
  }
}
