import { compile, normal, randomKey, tensor, variablesOf } from "@reverie/tensor";
import { expect } from "vitest";
import { createQuantizer, type Quantizer, type QuantizerSettings } from "../src/index.js";

export async function gaussian(rows: number, width: number, seed: number) {
  return tensor(await normal(randomKey(seed), [rows, width]).floats(), [rows, width]);
}

export function variable(quantizer: object, name: string) {
  const found = variablesOf(quantizer).get(name);
  if (!found) throw new Error(`no variable named ${name}`);
  return found;
}

/** A quantizer that learns by gradient and has the given entries. */
export function withEntries(settings: QuantizerSettings, width: number, entries: Float32Array) {
  const fixed = { learning: "gradient", start: "uniform", restart: false } as const;
  const quantizer = createQuantizer({ ...settings, ...fixed }, width, randomKey(0));
  variable(quantizer, "embedding.weight").load(entries);
  return quantizer;
}

export const trainingStep = (quantizer: Quantizer) =>
  compile((...[vectors, key]: Parameters<Quantizer["quantize"]>) => {
    const result = quantizer.quantize(vectors, key);
    quantizer.update(result.statistics);
    return result;
  });

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-5) {
  expect(actual.length).toBe(expected.length);
  const worst = Array.from(actual).reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
  expect(worst).toBeLessThanOrEqual(tolerance);
}
