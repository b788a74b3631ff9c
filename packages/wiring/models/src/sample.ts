import { fromRank, InputError, isLeader } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { clipsToTensor, type Frame, type Layout, layOut, type Size, tensorToClips } from "@reverie/media";
import { type Key, type Precision, randomKey, type Tensor } from "@reverie/tensor";
import { isNpy, likeTraining, openSources, type ReadOptions, requireSize } from "./footage.js";
import type { GenerateOptions, PredictorModel } from "./kind.js";
import { disposeAll, findModel, type LoadOptions, openAnyPredictor } from "./load.js";
import { type Written, writeClips } from "./outputs.js";
import { requireReplaceable } from "./replace.js";
import { sharedRollout } from "./shared-rollout.js";

export interface SampleOptions extends ReadOptions, Omit<LoadOptions, "config"> {
  /** A video, a folder of frames, or .npy for codes. */
  readonly out: string;
  /** Footage to continue from its end. Of a dataset, each sample continues another clip of the test split. */
  readonly from?: string;
  /** Frames of it to open with. Default: as many as the model makes use of. */
  readonly given?: number;
  /** Options of the rollout that hold coordinates, from the size of that footage and how it is laid out. */
  place?(source: Size, layout: Layout): object;
  /** New frames to make. */
  readonly frames: number;
  readonly count?: number;
  readonly seed?: number;
  readonly precision?: Precision;
  readonly force?: boolean;
}

export type Sampled =
  (Written & { readonly opening: number }) | { readonly out: string; readonly shape: readonly number[] };

interface Openings {
  /** One clip for all samples, or one for each. All are of one length. */
  readonly clips: readonly Frame[][];
  readonly fps: number;
  readonly placed?: object;
}

export async function readOpenings(
  model: PredictorModel,
  from: string,
  options: ReadOptions & Pick<SampleOptions, "count" | "given" | "place">,
): Promise<Openings> {
  const { size, fps } = model.input;
  const { count = 1, given: frames = model.input.frames } = options;
  requireSize(size, options);
  const sources = await likeTraining(model, { ...options, size, heldOut: true, fps: options.fps ?? fps }, (like) =>
    openSources(from, like),
  );
  try {
    const placed = options.place?.(...sources.footage[0].framing);
    const endings: Frame[][] = [];
    for (const footage of sources.footage.slice(0, count))
      endings.push(...(await tensorToClips(await footage.ending(frames))));
    const shortest = Math.min(...endings.map(({ length }) => length));
    const clips = Array.from({ length: endings.length > 1 ? count : 1 }, (_, i) =>
      endings[i % endings.length].slice(-shortest),
    );
    return { clips, fps: sources.footage[0].fps, placed };
  } finally {
    await sources.dispose();
  }
}

/** Writes the opening frames that a predictor used, and the new ones after them. Other options reach its `rollout`. */
export async function sampleModel(name: string, options: SampleOptions): Promise<Sampled> {
  const { out, from, count = 1, seed = 0 } = options;
  if (from === undefined && options.given !== undefined)
    throw new InputError("--given counts the frames of --from; name that footage, or leave it out");
  requireReplaceable(out, options);
  const { row, model } = await openAnyPredictor(await findModel(name, options), options);
  try {
    const openings = from === undefined ? undefined : await readOpenings(model, from, options);
    const clips = openings?.clips ?? [];
    const placed = openings ? openings.placed : options.place?.(model.input.size, layOut(model.input.size, {}));
    const requestFor = (samples: readonly number[], key: Key): [Tensor | undefined, GenerateOptions] => {
      const own = clips.length > 1 ? samples.map((sample) => clips[sample]) : clips;
      return [
        openings && clipsToTensor(own),
        { ...options, ...placed, key, count: samples.length / Math.max(1, own.length) },
      ];
    };
    if (isNpy(out)) {
      const { sampleCodes } = row ?? {};
      if (!sampleCodes) throw new InputError(`${out}: this model makes no codes; name a video or a folder`);
      const all = Array.from({ length: count }, (_, sample) => sample);
      return await fromRank(0, async () =>
        writeCodes(out, await sampleCodes(model, ...requestFor(all, randomKey(seed)))),
      );
    }
    async function* runs(): AsyncGenerator<Tensor> {
      if (openings) yield clipsToTensor(Array.from({ length: count }, (_, i) => clips[i % clips.length]));
      yield* sharedRollout(count, randomKey(seed), (samples, key) => model.rollout(...requestFor(samples, key)));
    }
    if (!isLeader()) {
      for await (const _ of runs());
      return { out, shape: [] };
    }
    const written = await writeClips(out, runs(), { ...options, fps: openings?.fps ?? options.fps ?? model.input.fps });
    return { ...written, opening: clips.at(0)?.length ?? 0 };
  } finally {
    await disposeAll(model);
  }
}

async function writeCodes(out: string, codes: Tensor): Promise<Sampled> {
  const contents = encodeNpy(NdArray.from(await codes.ints(), codes.shape));
  await writeContents(out, contents);
  return { out, shape: codes.shape };
}
