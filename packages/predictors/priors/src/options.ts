import { InputError, parseSettings, suggest, type TaskOptions } from "@reverie/base";
import { type PredictorInput, requireCodeRange } from "@reverie/contracts";
import type { DrawOptions } from "@reverie/nn";
import { type Key, type Tensor, tensor } from "@reverie/tensor";
import { z } from "zod";
import { type Domain, requireFootage } from "./domain.js";

export const DrawSettings = z.strictObject({
  temperature: z.number().nonnegative().optional().describe("Lower is steadier; 0 always takes the likeliest code"),
  topK: z.int().positive().optional().describe("Draw from only this many of the likeliest codes"),
  topP: z.number().positive().max(1).optional().describe("Draw from the likeliest codes that hold this probability"),
});

/** A class by name, or by its number from 0. */
type ClassName = string | number;

/** Temperature, top-k and top-p default to the model's `sampling` settings. */
export interface DrawRequest extends DrawOptions, TaskOptions {
  readonly key: Key;
  /** Samples to make of each opening, in one batch. Default 1. */
  readonly count?: number;
  /** One class for all samples, or one for each. Default: random ones. */
  readonly class?: ClassName | readonly ClassName[];
}

const Checked = z.object({ ...DrawSettings.shape, count: z.int().positive().default(1) });

/** Checks a request, and fills what it leaves open. */
export function drawSettings(request: DrawRequest, defaults: DrawOptions): DrawOptions & { readonly count: number } {
  const {
    count,
    temperature = defaults.temperature,
    topK = defaults.topK,
    topP = defaults.topP,
  } = parseSettings(Checked, request, "");
  return { count, temperature, topK, topP };
}

export async function requirePrefix({ codes: { height, width, codebooks } }: Domain, prefix: Tensor): Promise<void> {
  const cell = [height, width, codebooks.length].join(", ");
  if (prefix.dtype !== "int32" || prefix.shape.slice(2).join(", ") !== cell) {
    const found = `${prefix.dtype} [${prefix.shape.join(", ")}]`;
    throw new InputError(
      `prefix: expected int32 codes [batch, frames, ${cell}], got ${found}; encode video of the model's size`,
    );
  }
  requireCodeRange(await prefix.ints(), codebooks, "prefix");
}

export function requireVideo(wanted: Domain | PredictorInput["size"], name: string, { shape, dtype }: Tensor): void {
  const { width, height } = "width" in wanted ? wanted : requireFootage(wanted).size;
  if (dtype === "float32" && shape.length === 5 && `${shape[1]},${shape.slice(3)}` === `3,${height},${width}`) return;
  throw new InputError(
    `${name}: expected video [batch, 3, frames, ${height}, ${width}], got [${shape.join(", ")}]; read it at size ${width}x${height}`,
  );
}

export function requireFrameCount(frames: number): void {
  if (frames >= 1 && Math.floor(frames) === frames) return;
  throw new InputError(`frames: expected a whole number of at least 1, got ${frames}`);
}

export function requireFiniteFrames(frames: number): void {
  requireFrameCount(frames);
  if (frames === Infinity)
    throw new InputError("frames: sample returns all its codes at once; use rollout for an endless video");
}

function classNumber(name: ClassName, classes: readonly string[]): number {
  const named = typeof name === "string" ? classes.indexOf(name) : -1;
  if (named >= 0) return named;
  if (/^\d+$/.test(String(name)) && Number(name) < classes.length) return Number(name);
  throw new InputError(`class: the model has no class "${name}"; ${suggest(String(name), classes)}`);
}

/** int32 [batch], or nothing for a model without classes. */
export function labelsFor({ classes }: Domain, batch: number, options: DrawRequest): Tensor | undefined {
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
