import { parseSettings, type TaskOptions } from "@reverie/base";
import type { Augmentation, Dataset } from "@reverie/datasets";
import { type Mode, mse } from "@reverie/nn";
import { compile, concat, full, type Key, normal, randomKey, type Tensor } from "@reverie/tensor";
import { type Recipe, TrainingSettings, type TrainingSettingsInput } from "@reverie/train";
import { samplesInRun } from "@reverie/train/node";
import { flowLoss, type RiverBatch } from "../loss.js";
import type { FlowModel } from "../model.js";
import type { Conditions } from "../network/regressor.js";
import { encodeBatch, type FlowDigest, type LatentBatch, trainingBatches } from "./batches.js";

const VALIDATION_CLIPS = 128;
const VALIDATION_BATCH = 8;
/** The latents' scale is measured on at most this many batches, and no more than the run has. */
const SCALE_BATCHES = 64;
/** Tables, and the layers at both ends. */
const ADAM_ONLY = /_embed\.|project_in|project_out\.4|time_projection\.0|conv_in|conv_out|clock|modulation|tiling/;

export interface FlowRecipeOptions extends TaskOptions {
  readonly training?: TrainingSettingsInput;
  readonly augment?: Augmentation;
  /** The run's steps, if known: no more footage is encoded than they will draw. */
  readonly steps?: number;
  /** Seconds that encoding the footage may take. What fits is taken from across all of it. */
  readonly budgetSeconds?: number;
}

/** Where RIVER and YODA differ in training. */
export interface Conditioning<Batch extends RiverBatch> extends Pick<Recipe<Batch>, "title" | "preview"> {
  readonly digest?: FlowDigest;
  complete(batch: LatentBatch, key: Key): Batch;
  conditions(batch: Batch, key: Key, mode?: Mode): Conditions;
}

export async function flowRecipe<Batch extends RiverBatch>(
  model: FlowModel,
  dataset: Dataset,
  { title, preview, digest, complete, conditions }: Conditioning<Batch>,
  options: FlowRecipeOptions,
): Promise<Recipe<Batch>> {
  const settings = parseSettings(TrainingSettings, options.training ?? {}, "training");
  const { augment = {} } = options;
  const { config, tokenizer } = model;

  const heldOut: Batch[] = [];
  const window = { frames: config.sequenceLength, skip: config.skipFrames, flows: Boolean(digest), hop: 1 };
  const limit = Math.min(VALIDATION_CLIPS, 4 * settings.batch);
  for await (const clips of dataset.windows("val", { ...window, batchSize: VALIDATION_BATCH, limit })) {
    options.signal?.throwIfAborted();
    const key = randomKey(heldOut.length);
    heldOut.push(complete(await encodeBatch(model, clips, key, digest), key));
  }
  const samples = samplesInRun(settings, options);
  const batches = await trainingBatches(model, dataset, { ...options, augment, digest, samples });

  /** One straight step from noise gives the mean of the next latent, whose error shows what was learnt of motion. */
  const scores = ({ batch, key }: { batch: Batch; key: Key }): Record<string, Tensor> => {
    const [given, noise] = [conditions(batch, key), normal(key.fold("start"), batch.target.shape)];
    const guess = noise.add(model.vector_field_regressor.forward(noise, full(batch.distance.shape, 0), given));
    const [target, loss] = [model.toPath(batch.target), flowLoss(model, batch.target, given, key)];
    return { loss, errorOverRepeating: mse(guess, target), repeating: mse(given.reference, target) };
  };
  const score = compile(scores, { weights: "changing" });

  return {
    title,
    model,
    settings,
    identity: { model: config, augment, tokenizer: await tokenizer.identity(), data: dataset.fingerprint },
    objectives: [
      {
        loss: (batch, { key, mode }) => ({
          loss: flowLoss(model, batch.target, conditions(batch, key, mode), key, mode),
        }),
        adamOnly: ADAM_ONLY,
      },
    ],
    batches(context) {
      const source = batches(context);
      const batch = async (n: number): Promise<Batch> =>
        complete(await source.batch(n), context.key.fold("own").fold(n));
      return { batch, dispose: source.dispose };
    },
    async start(source) {
      if (!model.scale) return;
      const targets: Tensor[] = [];
      for (let n = 0; n < SCALE_BATCHES && n * settings.batch < (samples ?? Infinity); n++)
        targets.push((await source.batch(n)).target);
      await model.scale.fit(concat(targets));
    },
    validation: {
      metric: "loss",
      baselines: { errorOverRepeating: { "repeating the last frame": 1 } },
      async run({ key }) {
        const sums = { loss: 0, errorOverRepeating: 0, repeating: 1e-9 };
        for (const [i, batch] of heldOut.entries()) {
          const found = await score({ batch, key: key.fold(i) });
          for (const name of ["loss", "errorOverRepeating", "repeating"] as const)
            sums[name] += await found[name].item();
        }
        return { loss: sums.loss / heldOut.length, errorOverRepeating: sums.errorOverRepeating / sums.repeating };
      },
    },
    preview,
    save: (folder, step) => model.save(folder, { step }),
  };
}
