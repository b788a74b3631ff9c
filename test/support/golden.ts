import { expect } from "vitest";
import { openSafetensors, readArrays } from "../../packages/core/checkpoint/dist/index.js";
import { type Tensor, tensor } from "../../packages/core/tensor/dist/index.js";

export const TOLERANCE = 1e-4;

/** A golden case: its arrays as tensors, and a comparison with them. */
export async function openCase(path: string, prefix = "") {
  const arrays = await readArrays((await openSafetensors(path)).arrays);
  const get = (name: string) => {
    const array = arrays.get(prefix + name) ?? expect.fail(`no array named ${name}`);
    return tensor(array.dtype === "int64" ? array.ints() : array.floats(), array.shape);
  };
  /** The largest difference, as a share of the expected array's largest magnitude. */
  async function error(name: string, result: Tensor | undefined) {
    const [found, wanted] = [[...((await result?.data()) ?? [])], [...(await get(name).data())]];
    expect(found.length, name).toBe(wanted.length);
    const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return largest(found.map((value, i) => value - wanted[i])) / (largest(wanted) || Number.MIN_VALUE);
  }
  return {
    get,
    error,
    under: (start: string) =>
      [...arrays.keys()]
        .filter((name) => name.startsWith(prefix + start))
        .map((name) => name.slice((prefix + start).length)),
    async matches(results: Record<string, Tensor | undefined>) {
      for (const [name, result] of Object.entries(results)) {
        expect(await error(name, result), name).toBeLessThanOrEqual(get(name).dtype === "int32" ? 0 : TOLERANCE);
      }
    },
  };
}

export function named(prefix: string, names: readonly string[], tensors: ReadonlyMap<string, Tensor>) {
  expect(names.length, prefix).toBeGreaterThan(0);
  return Object.fromEntries(names.map((name) => [prefix + name, tensors.get(name)]));
}

export const asVideo = (images: Tensor) => images.rearrange("b c h w -> b c 1 h w");
