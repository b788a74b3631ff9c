import { groupBy, InputError, type TaskOptions } from "@reverie/base";
import type { Tokenizer } from "@reverie/contracts";
import type { Clip, Dataset, DatasetOptions, Split } from "@reverie/datasets";
import {
  clipsToTensor,
  type FootageOptions,
  type Frame,
  type Layout,
  layOut,
  mediaKind,
  parseFootage,
  planFootage,
  probeMedia,
  readFrames,
  readVideo,
  type Size,
  sameSize,
} from "@reverie/media";
import type { Tensor } from "@reverie/tensor";

export type ReadOptions = FootageOptions & Pick<DatasetOptions, "strict" | "budgetSeconds" | "shortSide"> & TaskOptions;

const RUN_FRAMES = 16;

/** One video, image or run of frames, at the size that a model takes. */
export interface Footage {
  readonly name: string;
  readonly fps: number;
  /** Runs of [1, 3, n, H, W]. */
  runs(): AsyncIterable<Tensor>;
  /** Its last `count` frames, or all if it has fewer. */
  ending(count: number): Promise<Tensor>;
  /** Its size as a player shows it, and how that is brought to the model's. */
  readonly framing: readonly [source: Size, layout: Layout];
}

export const isNpy = (path: string): boolean => /\.npy$/i.test(path);

/** A model's `shortSide` goes with its own size, and gives way to a crop. */
function zoomOf(
  { preprocessing = {} }: Pick<Tokenizer, "preprocessing">,
  given: FootageOptions,
): { shortSide?: number } {
  const { shortSide } = preprocessing;
  const own = parseFootage({ ...preprocessing }).size;
  const { size = own, crop } = parseFootage(given);
  return typeof shortSide === "number" && own && size && sameSize(own, size) && !crop ? { shortSide } : {};
}

/** `options`, with the centre that their `shortSide` keeps of a frame as a crop, which readers of files understand. */
export function withCentreCut<Options extends ReadOptions>(source: Size, options: Options): Options {
  const { shortSide } = options;
  if (shortSide === undefined) return options;
  const { region, size } = layOut(source, parseFootage(options));
  const share = Math.min(1, Math.min(size.width, size.height) / shortSide);
  const [width, height] = [region.width, region.height].map((side) => Math.max(1, Math.round(side * share)));
  const [x, y] = [region.x + ((region.width - width) >> 1), region.y + ((region.height - height) >> 1)];
  return { ...options, crop: { x, y, width, height } };
}

/**
 * Has `open` treat footage as a model's own was treated, except where `given` says otherwise. The model's crop is
 * for its own camera, so footage that it does not fit is taken whole.
 */
export async function likeTraining<T, Options extends ReadOptions>(
  model: Pick<Tokenizer, "preprocessing">,
  given: Options,
  open: (options: Options) => Promise<T>,
): Promise<T> {
  const trained = parseFootage({ ...model.preprocessing });
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  const options = { ...given, ...trained, ...zoomOf(model, given), ...Object.fromEntries(chosen) };
  if (!trained.crop || given.crop) return open(options);
  const crop = Object.values(trained.crop).join(",");
  try {
    const cropped = await open(options);
    given.onNote?.(`cropping to ${crop}, as in training; --crop changes that`);
    return cropped;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const whole = await open({ ...options, crop: undefined });
    given.onNote?.(`the crop ${crop} that the model was trained with does not fit this footage, so it is left out`);
    return whole;
  }
}

/** Refuses a `size` other than a predictor's own. */
export function requireSize(size: Size, options: FootageOptions): void {
  if (sameSize(parseFootage(options).size ?? size, size)) return;
  throw new InputError(`--size: the model's frames are ${size.width}x${size.height}; leave it out`);
}

async function* inRuns(frames: AsyncIterable<Frame>): AsyncGenerator<Tensor> {
  const run: Frame[] = [];
  for await (const frame of frames) if (run.push(frame) === RUN_FRAMES) yield clipsToTensor([run.splice(0)]);
  if (run.length > 0) yield clipsToTensor([run]);
}

async function fileFootage(path: string, given: ReadOptions): Promise<Footage> {
  const info = await probeMedia(path, given);
  const options = withCentreCut(info, given);
  const { fps, frames } = planFootage(info, options);
  return {
    name: path,
    fps,
    framing: [info, layOut(info, parseFootage(options))],
    runs: () => inRuns(readFrames(path, options)),
    ending: (count) => readVideo(path, { ...options, frames: Math.min(count, frames), from: "end" }),
  };
}

/** Each source whole again, although splits divide a single video by time. */
function datasetFootage(dataset: Dataset, splits: readonly Split[]): Footage[] {
  const sources = groupBy(new Set(splits.flatMap((split) => dataset.clips(split))), ({ source }) => source);
  async function* framesOf(clips: readonly Clip[]): AsyncGenerator<Frame> {
    for (const clip of clips) yield* dataset.frames(clip);
  }
  return [...sources].map(([name, clips]) => ({
    name,
    fps: dataset.fps,
    framing: [clips[0].native, layOut(clips[0].native, withCentreCut(clips[0].native, dataset.preprocessing))],
    runs: () => inRuns(framesOf(clips)),
    async ending(count) {
      const clip = clips[clips.length - 1];
      const frames = Math.min(count, clip.frames);
      return (await dataset.read([{ clip, start: clip.frames - frames }], { frames })).video;
    },
  }));
}

export interface Sources {
  /** At least one. */
  readonly footage: readonly Footage[];
  dispose(): Promise<void>;
}

/** What `--from` names. Of a dataset, `heldOut` takes only the test split, if it has one. */
export async function openSources(
  path: string,
  options: ReadOptions & { readonly heldOut?: boolean },
): Promise<Sources> {
  // The commonest case does without the datasets package, which is slow to load.
  if (mediaKind(path)) return { footage: [await fileFootage(path, options)], dispose: async () => undefined };
  const datasets = await import("@reverie/datasets");
  const dataset = await datasets.openDataset(path, { ...options, cuts: false });
  // A world's training split is as good as endless.
  const testOnly = (options.heldOut || path.startsWith("synth:")) && dataset.clips("test").length > 0;
  return { footage: datasetFootage(dataset, testOnly ? ["test"] : datasets.SPLITS), dispose: () => dataset.dispose() };
}
