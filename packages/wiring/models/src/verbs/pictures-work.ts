// What an autoencoder does with pictures, from files to files.
import { extname } from "node:path";
import { InputError } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import type { Split } from "@reverie/datasets";
import { frameGrid, tensorToClips, writeVideo } from "@reverie/media";
import { randomKey, type Tensor } from "@reverie/tensor";
import { openTokenizerData } from "@reverie/tokenize";
import { drawPlot } from "@reverie/train";
import { addAttribute, attributeDirection, denoise, latentSpace, morph, sampleImages, Vae } from "@reverie/vae";
import { likeTraining, openSources, type ReadOptions } from "../footage.js";
import { loadTokenizer } from "../load.js";
import { numberedPath, writeClips, writePictures } from "../outputs.js";
import { requireReplaceable } from "../replace.js";

const PLOT_BATCH = 64;
const isImage = (path: string): boolean => /\.(png|jpe?g)$/i.test(path);

interface PictureOptions extends ReadOptions {
  readonly model: string;
  readonly out: string;
  readonly force?: boolean;
}

/** `inputs` are the paths that the output must not replace. */
async function withVae<T>(
  options: PictureOptions,
  inputs: readonly string[],
  use: (vae: Vae) => Promise<T>,
): Promise<T> {
  for (const from of [options.model, ...inputs]) requireReplaceable(options.out, { from, force: options.force });
  const model = await loadTokenizer(options.model, { ...options, kind: "vae" });
  try {
    if (model instanceof Vae) return await use(model);
    throw new InputError(`${options.model}: not an autoencoder; name a folder that \`vae train\` wrote`);
  } finally {
    await model.dispose?.();
  }
}

/** Every frame of every source, as runs [1, 3, n, H, W] of the model's size. */
async function* framesOf(vae: Vae, path: string, options: ReadOptions): AsyncGenerator<Tensor> {
  const { footage, dispose } = await likeTraining(vae, options, (like) => openSources(path, like));
  try {
    for (const source of footage) yield* source.runs();
  } finally {
    await dispose();
  }
}

async function firstFrame(vae: Vae, path: string, options: ReadOptions): Promise<Tensor> {
  for await (const run of framesOf(vae, path, options)) return run.slice(2, 0, 1);
  throw new InputError(`${path}: holds no picture; name an image or a video`);
}

/** A walk [1, 3, n, H, W] through the latent space: a row of pictures in an image, or else the frames of a video. */
async function writeWalk(walk: Tensor, options: PictureOptions): Promise<object> {
  const { out } = options;
  const [frames] = await tensorToClips(walk);
  await writeVideo(out, isImage(out) ? frameGrid(frames, { columns: frames.length }) : frames, options);
  return { out, frames: frames.length, width: frames[0].width, height: frames[0].height };
}

export function samplePictures(
  options: PictureOptions & { readonly count: number; readonly temperature: number; readonly seed: number },
): Promise<object> {
  return withVae(options, [], async (vae) => {
    if (!vae.config.image) options.onNote?.("this model's latents form a grid, so its samples are mere texture");
    return writePictures(options.out, await sampleImages(vae, { ...options, key: randomKey(options.seed) }), options);
  });
}

export function denoiseFootage(options: PictureOptions & { readonly from: string }): Promise<object> {
  const { from, out } = options;
  return withVae(options, [from], async (vae) => {
    if (vae.config.noise === 0) options.onNote?.("this model was trained without noise; try --config tiny-denoise");
    // Scaling would change the grain, so a model that takes any size gets the footage as it is.
    const open = (like: ReadOptions): ReturnType<typeof openSources> => openSources(from, like);
    const { footage, dispose } = await (vae.config.image ? likeTraining(vae, options, open) : open(options));
    try {
      const files: object[] = [];
      for (const [index, { name, runs, fps }] of footage.entries()) {
        const path = numberedPath(out, index, footage.length);
        files.push({ from: name, ...(await writeClips(path, denoise(vae, runs()), { ...options, fps })) });
      }
      return files.length === 1 ? files[0] : { files };
    } finally {
      await dispose();
    }
  });
}

export function morphPictures(
  options: PictureOptions & { readonly from: string; readonly to: string; readonly frames: number },
): Promise<object> {
  const { frames, ...reading } = options;
  return withVae(options, [options.from, options.to], async (vae) => {
    const [from, to] = [await firstFrame(vae, options.from, reading), await firstFrame(vae, options.to, reading)];
    return writeWalk(await morph(vae, from, to, { frames }), options);
  });
}

interface EditOptions extends PictureOptions {
  readonly from: string;
  readonly with: string;
  readonly without: string;
  readonly amount?: number[];
}

export function editPicture(options: EditOptions): Promise<object> {
  return withVae(options, [options.from, options.with, options.without], async (vae) => {
    const picture = await firstFrame(vae, options.from, options);
    // A time picks the picture to edit, and leaves the examples whole.
    const examples = (path: string): AsyncIterable<Tensor> =>
      framesOf(vae, path, { ...options, start: undefined, end: undefined });
    const direction = await attributeDirection(vae, examples(options.with), examples(options.without));
    return writeWalk(await addAttribute(vae, picture, direction, { amounts: options.amount }), options);
  });
}

interface PlotOptions extends PictureOptions {
  readonly data: string;
  readonly split: Split;
  readonly limit: number;
  readonly map?: string;
}

export async function plotLatents(options: PlotOptions): Promise<object> {
  const { data, out, map, split, limit } = options;
  if (extname(out).toLowerCase() !== ".svg") throw new InputError(`${out}: a plot is SVG; end its name in .svg`);
  if (map !== undefined && !isImage(map)) throw new InputError(`${map}: a map is one image; end its name in .png`);
  if (map !== undefined) requireReplaceable(map, { from: data });
  return withVae(options, [data], async (vae) => {
    const dataset = await likeTraining(vae, options, (like) => openTokenizerData(vae, data, like));
    try {
      if (dataset.clips(split).length === 0) {
        throw new InputError(`${data}: its ${split} split is empty; use --split train, or more pictures`);
      }
      const batches = dataset.windows(split, { frames: 1, batchSize: PLOT_BATCH, limit });
      const space = await latentSpace(vae, batches, dataset.classes);
      await writeContents(out, drawPlot(space.plot));
      if (map !== undefined) await writeVideo(map, await space.map(), options);
      return { out, map, points: space.plot.series.reduce((sum, { points }) => sum + points.length, 0) };
    } finally {
      await dataset.dispose();
    }
  });
}
