import type { TaskOptions } from "@reverie/base";
import { Gan, interpolate, type SampleOptions, sampleImages } from "@reverie/gan";
import { type Frame, frameGrid, mediaKind, tensorToClips, writeVideo } from "@reverie/media";
import { randomKey, type Tensor } from "@reverie/tensor";
import { likeTraining, type ReadOptions } from "../footage.js";
import { locateModel } from "../locate.js";
import { writeClips } from "../outputs.js";
import { requireReplaceable } from "../replace.js";

const PAIRS_IN_A_ROW = 4;

interface DrawOptions extends TaskOptions {
  readonly model: string;
  readonly out: string;
  readonly count: number;
  readonly temperature: number;
  readonly seed: number;
}

async function withGan<T>(options: DrawOptions, use: (gan: Gan, draw: SampleOptions) => Promise<T>): Promise<T> {
  const { model, out, count, temperature, seed } = options;
  requireReplaceable(out, { from: model });
  const gan = await Gan.load(await locateModel(model, options), options);
  return use(gan, { key: randomKey(seed), count, temperature }).finally(() => gan.dispose());
}

export function samplePictures(options: DrawOptions): Promise<object> {
  return withGan(options, async (gan, draw) => {
    async function* runs(): AsyncGenerator<Tensor> {
      yield await sampleImages(gan, draw);
    }
    const { out, width, height, files } = await writeClips(options.out, runs(), options);
    return { out, width, height, files };
  });
}

export function interpolatePictures(options: DrawOptions & { readonly frames: number }): Promise<object> {
  const { out, frames } = options;
  return withGan(options, async (gan, draw) => {
    const pictures = (await tensorToClips(await interpolate(gan, { ...draw, frames }))).flat();
    await writeVideo(out, mediaKind(out) === "image" ? frameGrid(pictures, { columns: frames }) : pictures, options);
    return { out, frames: pictures.length, ...gan.config.image };
  });
}

export function showNearest(options: DrawOptions & ReadOptions & { readonly data: string }): Promise<object> {
  const { out, data, count } = options;
  requireReplaceable(out, { from: data });
  return withGan(options, async (gan, draw) => {
    const { nearestInTraining } = await import("@reverie/gan/node");
    const samples = await sampleImages(gan, draw);
    const { pictures, matches } = await likeTraining(gan, options, (like) => nearestInTraining(gan, samples, like));
    const [own, nearest] = [await tensorToClips(samples), await tensorToClips(pictures)];
    const pairs = own.flatMap((sample, i): Frame[] => [...sample, ...nearest[i]]);
    await writeVideo(out, frameGrid(pairs, { columns: 2 * Math.min(count, PAIRS_IN_A_ROW) }), options);
    return { out, matches: matches.map((match, i) => ({ sample: i + 1, ...match })) };
  });
}
