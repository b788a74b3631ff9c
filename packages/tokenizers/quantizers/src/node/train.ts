import { InputError, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { randomKey } from "@reverie/tensor";
import { changesOf, TrainingSettings, type TrainOptions, type TrainResult } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import type { z } from "zod";
import { VectorCodec } from "../codec/codec.js";
import { type RowsInput, readVectors } from "../codec/rows.js";
import { QuantizerConfig } from "../config.js";
import { idleSettings } from "../idle.js";
import { codecRecipe, rowsNeeded } from "./recipe.js";

const Settings = QuantizerConfig.extend({ training: TrainingSettings });

/** With no encoder that moves, a rate that falls to zero anneals the entries to a better place than averages do. */
const DEFAULTS: z.input<typeof Settings> = {
  bits: 8,
  beam: 16,
  trainingBeam: 4,
  learning: "gradient",
  start: "kmeans",
  training: { rate: 0.02, schedule: "linear", epsilon: 1e-12, steps: 1500, batch: 512 },
};

export interface CodecTrainOptions extends Omit<TrainOptions, "init"> {
  /** Quantizer settings, with the loop's under `training`. */
  readonly settings?: Partial<z.input<typeof Settings>>;
  /** More of the same, from files or flags, so that an error can say where. Later ones win. */
  readonly layers?: readonly SettingsLayer[];
  /** A model folder to fine-tune, whose settings replace the defaults. */
  readonly init?: string;
}

/** Trains a quantizer on vectors [..., D] into a run folder, which `VectorCodec.load` opens. */
export async function trainCodec(vectors: RowsInput, options: CodecTrainOptions): Promise<TrainResult> {
  const startedAt = options.startedAt ?? Date.now();
  const initial = options.init === undefined ? undefined : (await VectorCodec.load(options.init, options)).config;
  const changes = mergeSettings(changesOf(options), ...(options.layers ?? []));
  const base = { value: { ...DEFAULTS, ...initial?.quantizer }, source: options.init ?? "defaults" };
  const { value, source } = mergeSettings(base, changes);
  const { training, ...quantizer } = parseSettings(Settings, value, source);
  await checkRun(options);
  for (const note of idleSettings(quantizer, changes.value)) options.onNote?.(note);

  const rows = await readVectors(vectors, options, initial?.width);
  const key = randomKey(options.seed ?? 0);
  const codec = new VectorCodec({ width: rows.width, quantizer }, key.fold("model"));
  const needed = rowsNeeded(codec);
  if (rows.count < needed) {
    const bits = Math.floor(Math.log2(rows.count));
    const remedy = bits > 0 ? `give more rows, or use at most ${bits} bits` : "give more rows";
    throw new InputError(
      `${rows.name}: ${needed} codes need at least as many rows, and it has ${rows.count}; ${remedy}`,
    );
  }
  const recipe = codecRecipe(codec, rows, training, key.fold("split"));
  return train(recipe, { ...options, startedAt }).finally(() => codec.dispose());
}
