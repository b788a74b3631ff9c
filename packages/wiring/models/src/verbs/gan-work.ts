import { Gan, interpolate, type SampleOptions, sampleImages } from "@reverie/gan";
import { type Frame, frameGrid, mediaKind, tensorToClips, writeVideo } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { likeTraining, type ReadOptions } from "../footage.js";
import { writePictures } from "../outputs.js";
import { type ModelOptions, withModel } from "../with-model.js";

const PAIRS_IN_A_ROW = 4;

interface DrawOptions extends ModelOptions {
  readonly out: string;
  readonly count: number;
  readonly temperature: number;
  readonly seed: number;
}

function withGan<T>(options: DrawOptions, use: (gan: Gan, draw: SampleOptions) => Promise<T>): Promise<T> {
  const { count, temperature, seed } = options;
  return withModel("gan", Gan, options, (gan) => use(gan, { key: randomKey(seed), count, temperature }));
}

export function samplePictures(options: DrawOptions): Promise<object> {
  return withGan(options, async (gan, draw) => writePictures(options.out, await sampleImages(gan, draw), options));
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
  const { out, count } = options;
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
