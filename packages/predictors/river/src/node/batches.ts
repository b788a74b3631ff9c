import type { TaskOptions } from "@reverie/base";
import { type Augmentation, type Batch, cacheFrames, type Dataset } from "@reverie/datasets";
import { type Key, type Tensor, tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import { encodeFrames, pickFrames } from "../latents.js";
import type { RiverBatch } from "../loss.js";
import type { FlowModel } from "../model.js";

/** Keeps what a model needs of a flow field [2, H, W], as a fixed count of numbers. */
export interface FlowDigest {
  /** Changes whenever `of` would. */
  readonly id: string;
  /** One that `isKept` is trained on many times. */
  of(flow: Float32Array, isKept: boolean): Float32Array;
}

export interface LatentBatch extends RiverBatch {
  /** The digest of each sample's flow from the reference to the target; empty without one. */
  readonly motions: readonly Float32Array[];
}

export interface BatchOptions extends TaskOptions {
  readonly augment: Augmentation;
  readonly digest?: FlowDigest;
  /** Seconds that encoding may take, and the most samples that training will draw. */
  readonly budgetSeconds?: number;
  readonly samples?: number;
}

/** Of an endless world, a frame is encoded for every few draws, up to a gigabyte or so. */
const DRAWS_EACH = 3;
const MOST_WORLD_FRAMES = 300_000;

type Role = "target" | "reference" | "context";

/** For each clip, a target, the frame before it, and any earlier one. */
function drawFrames(key: Key, clips: number, length: number): Record<Role, number[]> & { distance: Tensor } {
  const random = key.random();
  const target = Array.from({ length: clips }, () => 2 + random.integer(length - 2));
  const context = target.map((time) => random.integer(time - 1));
  const reference = target.map((time) => time - 1);
  return { target, reference, context, distance: tensor(reference.map((time, b) => time - context[b])) };
}

async function rowsOf(x: Tensor): Promise<Float32Array[]> {
  const [values, size] = [await x.floats(), x.size / x.shape[0]];
  return Array.from({ length: x.shape[0] }, (_, b) => values.subarray(b * size, (b + 1) * size));
}

function joined(parts: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

async function motionsOf(
  digest: FlowDigest | undefined,
  flows: Tensor | undefined,
  { times, isKept }: { readonly times: number | readonly number[]; readonly isKept: boolean },
): Promise<Float32Array[]> {
  if (!digest || !flows) return [];
  return (await rowsOf(await pickFrames(flows, times))).map((flow) => digest.of(flow, isKept));
}

/** Encodes only the three frames that each clip is trained on. */
export async function encodeBatch(
  { tokenizer }: FlowModel,
  { video, flows }: Batch,
  key: Key,
  digest?: FlowDigest,
): Promise<LatentBatch> {
  const { distance, ...times } = drawFrames(key, video.shape[0], video.shape[2]);
  const encode = async (role: Role): Promise<Tensor> => encodeFrames(tokenizer, await pickFrames(video, times[role]));
  return {
    target: await encode("target"),
    reference: await encode("reference"),
    context: await encode("context"),
    distance,
    motions: await motionsOf(digest, flows, { times: times.reference, isKept: false }),
  };
}

/** Each frame is encoded once and cached, unless augmentation changes its pixels or its flow. */
export async function trainingBatches(
  model: FlowModel,
  dataset: Dataset,
  { augment, digest, samples = Number.MAX_SAFE_INTEGER, ...task }: BatchOptions,
): Promise<Recipe<LatentBatch>["batches"]> {
  const { tokenizer, config } = model;
  const window = { frames: config.sequenceLength, skip: config.skipFrames, flows: Boolean(digest) };
  if (augment.flip || augment.colour || (augment.reverse && digest)) {
    return (context) => {
      const loader = dataset.loader({ ...context, ...window, augment });
      const batch = async (n: number): Promise<LatentBatch> =>
        encodeBatch(model, await loader.batch(n), context.key.fold("frames").fold(n), digest);
      return { batch, dispose: () => loader.dispose() };
    };
  }

  const derive = async (video: Tensor, flows?: Tensor): Promise<Tensor> => {
    const latents = await rowsOf(await encodeFrames(tokenizer, await pickFrames(video, 0)));
    const motions = await motionsOf(digest, flows, { times: 0, isKept: true });
    const values = joined(latents.flatMap((latent, b) => [latent, ...motions.slice(b, b + 1)]));
    return tensor(values, [latents.length, values.length / latents.length]);
  };
  const id = `latents ${await tokenizer.identity()} ${digest?.id ?? ""}`;
  const span = window.frames * (window.skip + 1);
  const useful = dataset.endless ? Math.min(samples / DRAWS_EACH, MOST_WORLD_FRAMES) : 2 * samples;
  const limit = Math.min(Math.max(Math.ceil(useful), 16 * span), Number.MAX_SAFE_INTEGER);
  const cache = await cacheFrames(dataset, { ...task, ...window, id, derive, limit, batchSize: 32 });
  const size = model.latentShape.reduce((product, side) => product * side);

  return ({ key, batchSize }) => ({
    async batch(n) {
      const { values } = await cache.batch(key, n, batchSize); // [B, T, latent and digest]
      const rows = await rowsOf(values.reshape([batchSize * window.frames, -1]));
      const { distance, ...times } = drawFrames(key.fold("frames").fold(n), batchSize, window.frames);
      const coins = key.fold("reverse").fold(n).random().fill(new Float32Array(batchSize));
      const row = (time: number, b: number): Float32Array =>
        rows[b * window.frames + (augment.reverse && coins[b] < 0.5 ? window.frames - 1 - time : time)];
      const latents = (role: Role): Tensor =>
        tensor(joined(times[role].map((time, b) => row(time, b).subarray(0, size))), [batchSize, ...model.latentShape]);
      const motions = digest ? times.target.map((time, b) => row(time, b).subarray(size)) : [];
      return {
        target: latents("target"),
        reference: latents("reference"),
        context: latents("context"),
        distance,
        motions,
      };
    },
  });
}
