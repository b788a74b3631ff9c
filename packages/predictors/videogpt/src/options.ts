import { InputError, parseSettings, suggest, type TaskOptions } from "@reverie/base";
import type { DrawOptions } from "@reverie/nn";
import { type Key, type Precision, type Tensor, tensor } from "@reverie/tensor";
import { z } from "zod";
import { DrawSettings } from "./config.js";
import type { Transformer } from "./network/transformer.js";
import type { SamplerSettings } from "./sampler.js";

/** A class by name, or by its number from 0. */
export type ClassName = string | number;

/** Temperature, top-k and top-p default to the model's `sampling` settings. */
export interface GenerateOptions extends DrawOptions, TaskOptions {
  readonly key: Key;
  /** Samples to make of each opening, in one batch. Default 1. */
  readonly count?: number;
  /** One class for all samples, or one for each. Default: random ones. */
  readonly class?: ClassName | readonly ClassName[];
  readonly precision?: Precision;
}

const Checked = z.object({
  ...DrawSettings.shape,
  count: z.int().positive().default(1),
  precision: z.enum(["float32", "int8"]).default("float32"),
});

export function samplerSettings(model: Transformer, openings: number, options: GenerateOptions): SamplerSettings {
  const { count, precision, ...draw } = parseSettings(Checked, options, "");
  const {
    temperature = model.config.sampling.temperature,
    topK = model.config.sampling.topK,
    topP = model.config.sampling.topP,
  } = draw;
  return { batch: openings * count, precision, temperature, topK, topP };
}

export function requireFrameCount(frames: number): void {
  if (frames >= 1 && Math.floor(frames) === frames) return;
  throw new InputError(`frames: expected a whole number of at least 1, got ${frames}`);
}

function classNumber(name: ClassName, classes: readonly string[]): number {
  const named = typeof name === "string" ? classes.indexOf(name) : -1;
  if (named >= 0) return named;
  if (/^\d+$/.test(String(name)) && Number(name) < classes.length) return Number(name);
  throw new InputError(`class: the model has no class "${name}"; ${suggest(String(name), classes)}`);
}

/** int32 [batch], or nothing for a model without classes. */
export function labelsFor({ classes }: Transformer, batch: number, options: GenerateOptions): Tensor | undefined {
  if (classes.length === 0) {
    if (options.class === undefined) return undefined;
    throw new InputError("class: the model was trained without classes; leave it out, or train with classCond");
  }
  if (options.class === undefined) {
    const random = options.key.fold("class").random();
    const labels = Int32Array.from({ length: batch }, () => random.integer(classes.length));
    options.onNote?.(`no class was given, so chose ${Array.from(labels, (label) => classes[label]).join(", ")}`);
    return tensor(labels);
  }
  const numbers = [options.class].flat().map((name) => classNumber(name, classes));
  if (numbers.length !== 1 && numbers.length !== batch) {
    throw new InputError(`class: got ${numbers.length} for ${batch} samples; give one, or one for each`);
  }
  return tensor(Int32Array.from({ length: batch }, (_, b) => numbers[b % numbers.length]));
}

/** Each entry of the batch, `count` times in a row. */
export function repeated(x: Tensor, count = 1): Tensor {
  const [batch, ...rest] = x.shape;
  return x
    .reshape([batch, 1, ...rest])
    .broadcastTo([batch, count, ...rest])
    .reshape([batch * count, ...rest]);
}
