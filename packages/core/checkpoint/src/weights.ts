import { InputError, messageOf, type TaskOptions } from "@reverie/base";
import { type Arrays, elementCount, formatShape, type LazyArray, NdArray } from "./array.js";
import { requireMemory } from "./limits.js";

const MAX_LISTED = 12;

type Values = Float32Array | Int32Array | Uint8Array;

/** What loading and saving need of a `Variable` of `@reverie/tensor`. */
export interface Weight {
  readonly shape: readonly number[];
  readonly dtype: "float32" | "int32" | "bool";
  data(): Promise<Values>;
  load(data: Values): void;
}

/** Weights, and where they come from. Model folders and checkpoints are both one. */
export interface WeightSource {
  readonly location: string;
  readonly weights: Arrays;
}

export interface LoadOptions extends TaskOptions {
  /** Names that may be in the source and not in the model. They are never read. */
  readonly ignore?: RegExp;
  /** Names that may be in the model and not in the source. They keep their values. */
  readonly optional?: RegExp;
}

/** The variables as arrays to save. Each is read when it is written. */
export function weightsOf(variables: ReadonlyMap<string, Weight>): Arrays {
  const lazy = (variable: Weight): LazyArray => ({
    dtype: variable.dtype,
    shape: variable.shape,
    read: async () => NdArray.from(await variable.data(), variable.shape, variable.dtype),
  });
  return new Map([...variables].map(([name, variable]) => [name, lazy(variable)]));
}

/** Sets each variable from the array of its name, converting its type. After any failure, none has changed. */
export async function loadWeights(
  variables: ReadonlyMap<string, Weight>,
  source: WeightSource,
  options: LoadOptions = {},
): Promise<void> {
  requireFit(variables, source, options);
  const total = [...variables.values()].reduce((sum, { shape }) => sum + elementCount(shape), 0);
  requireMemory(source.location, total * Float32Array.BYTES_PER_ELEMENT);

  const loaded = new Map<Weight, Values>();
  let done = 0;
  for (const [name, variable] of variables) {
    options.signal?.throwIfAborted();
    const array = await source.weights.get(name)?.read();
    if (array) loaded.set(variable, valuesFor(variable, array, `${source.location}: ${name}`));
    done += elementCount(variable.shape);
    options.onProgress?.({ task: "loading weights", done, total });
  }
  for (const [variable, values] of loaded) variable.load(values);
}

function valuesFor({ dtype }: Weight, array: NdArray, place: string): Values {
  if (dtype === "float32") return array.floats();
  if (dtype === "bool") return NdArray.from(array.doubles(), array.shape, "bool").bytes;
  try {
    return array.ints();
  } catch (error) {
    throw new InputError(`${place}: ${messageOf(error)}; check that the weights are this model's`, { cause: error });
  }
}

function requireFit(variables: ReadonlyMap<string, Weight>, source: WeightSource, options: LoadOptions): void {
  const { weights, location } = source;
  // `search`, unlike `test`, keeps no state in a global pattern.
  const matches = (name: string, pattern?: RegExp): boolean => pattern !== undefined && name.search(pattern) >= 0;
  const missing = [...variables.keys()].filter((name) => !weights.has(name) && !matches(name, options.optional));
  const extra = [...weights.keys()].filter((name) => !variables.has(name) && !matches(name, options.ignore));
  const misshapen = [...variables].flatMap(([name, { shape }]) => {
    const [needed, found] = [shape, weights.get(name)?.shape ?? shape].map(formatShape);
    return needed === found ? [] : [`${name} is ${found}, but the model needs ${needed}`];
  });
  const lines = Object.entries({ missing, extra, misshapen }).flatMap(([fault, items]) => listing(fault, items));
  if (lines.length > 0) {
    const summary = `${location}: the weights do not fit the model; use the settings that they were trained with`;
    throw new InputError([summary, ...lines].join("\n"));
  }
}

function listing(fault: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const rest = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
  return [`  ${items.length} ${fault}:`, ...[...items.slice(0, MAX_LISTED), ...rest].map((item) => `    ${item}`)];
}
