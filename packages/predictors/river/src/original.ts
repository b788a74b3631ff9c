import { InputError, isRecord, parseSettings, type SettingsLayer } from "@reverie/base";
import { z } from "zod";
import { HEADS } from "./config.js";

const count = z.int().positive();
const whole = z.int().nonnegative();
const flag = z.boolean().default(false);
/** The published files leave their paths blank. */
const path = z.string().nullish();

/** The rate at which the original's schedule ends. */
const LAST_RATE = 1e-7;

/** What has an effect in the YAML files of RIVER and YODA alike. */
const OriginalFile = z.object({
  name: z.coerce.string().default("run"),
  data: z.object({
    data_root: path,
    input_size: count,
    crop_size: count,
    frames_per_sample: z.int().min(3),
    skip_frames: whole.default(0),
    random_horizontal_flip: flag,
    random_time_reverse: flag,
    aug: flag,
    albumentations: z.boolean().default(true),
  }),
  model: z.object({
    sigma: z.number().min(0).lt(1),
    vector_field_regressor: z.object({
      state_size: count,
      state_res: z.tuple([count, count]),
      inner_dim: count.multipleOf(HEADS),
      depth: whole,
      mid_depth: count,
      out_norm: z.enum(["ln", "bn"]).default("ln"),
    }),
    autoencoder: z.discriminatedUnion("type", [
      z.object({ type: z.literal("ldm-vq"), ckpt_path: path, config: z.enum(["f8_small", "f8", "f16"]) }),
      z.object({ type: z.literal("ours"), ckpt_path: path, vector_quantizer: z.object({ num_embeddings: count }) }),
    ]),
  }),
  training: z.object({
    batching: z.object({ batch_size: count }),
    optimizer: z.object({
      learning_rate: z.number().positive(),
      weight_decay: z.number().nonnegative(),
      num_warmup_steps: whole,
      num_training_steps: count,
    }),
    num_observations: z.int().min(3),
    condition_frames: count.default(1),
  }),
  evaluation: z.object({ condition_frames: count.optional() }).optional(),
});

export const isOriginalFile = ({ value }: SettingsLayer): boolean =>
  isRecord(value.model) && "vector_field_regressor" in value.model;

/** What an original's file names, where ours have flags. */
export function originalPlaces({ value, source }: SettingsLayer): { name: string; data?: string; tokenizer?: string } {
  const { name, data, model } = parseSettings(OriginalFile, value, source);
  return { name, data: data.data_root || undefined, tokenizer: model.autoencoder.ckpt_path || undefined };
}

/** The settings that both originals have, as a preset of ours. */
export function sharedPreset({ value, source }: SettingsLayer): SettingsLayer {
  const { data, model, training, evaluation } = parseSettings(OriginalFile, value, source);
  const { vector_field_regressor: regressor, autoencoder } = model;
  const { optimizer } = training;
  const size = { width: data.crop_size, height: data.crop_size };
  const tokenizer =
    autoencoder.type === "ldm-vq"
      ? { kind: "vqgan", preset: autoencoder.config }
      : {
          kind: "vqvae",
          preset: "river",
          latentWidth: regressor.state_size,
          quantizer: { bits: Math.ceil(Math.log2(autoencoder.vector_quantizer.num_embeddings)) },
        };
  const preset = {
    width: regressor.inner_dim,
    depth: regressor.depth,
    midDepth: regressor.mid_depth,
    outNorm: regressor.out_norm,
    sigma: model.sigma,
    sequenceLength: Math.min(data.frames_per_sample, training.num_observations),
    skipFrames: data.skip_frames,
    givenFrames: evaluation?.condition_frames ?? training.condition_frames,
    data: {
      size,
      ...(data.input_size !== data.crop_size && { shortSide: data.input_size }),
      filter: data.albumentations ? "bilinear-aliased" : "bilinear",
      flip: data.random_horizontal_flip,
      reverse: data.random_time_reverse,
      colour: data.aug,
    },
    training: {
      optimizer: "adamw",
      rate: optimizer.learning_rate,
      decay: optimizer.weight_decay,
      decayAll: true,
      schedule: "sqrt",
      warmup: Math.min(1, optimizer.num_warmup_steps / optimizer.num_training_steps),
      finalRate: Math.min(1, LAST_RATE / optimizer.learning_rate),
      steps: optimizer.num_training_steps,
      batch: training.batching.batch_size,
    },
    tokenizer: { ...tokenizer, data: { size } },
  };
  return { value: preset, source: placeOf(source) };
}

export const placeOf = (source: SettingsLayer["source"]): string => (typeof source === "string" ? source : source([]));

/** An original's YAML file as a preset of ours. One of ours passes through. */
export function riverPreset(layer: SettingsLayer): SettingsLayer {
  if (!isOriginalFile(layer)) return layer;
  if (isRecord(layer.value.model) && "flow_representation_network" in layer.value.model) {
    throw new InputError(`${placeOf(layer.source)}: these are YODA's settings; use them with \`reverie yoda\``);
  }
  return sharedPreset(layer);
}
