// Hugging Face's layout: the names of the weights, and the config.json beside them.
import { InputError, type TaskOptions } from "@reverie/base";
import { type Arrays, readJsonBeside, type WeightSource } from "@reverie/checkpoint";

export type Renames = readonly (readonly [RegExp, string])[];

/** The arrays whose names start with `prefix`, without it, and with each rename applied in turn. */
export function renamed(weights: Arrays, prefix: RegExp, renames: Renames = []): Arrays {
  const own = [...weights].filter(([name]) => prefix.test(name));
  return new Map(
    own.map(([name, array]) => [
      renames.reduce((text, [from, to]) => text.replace(from, to), name.replace(prefix, "")),
      array,
    ]),
  );
}

/** The contents of config.json, and its name for messages. */
export async function readOriginalConfig(
  { location }: WeightSource,
  options: TaskOptions,
): Promise<{ value: Record<string, unknown>; source: string }> {
  const value = await readJsonBeside(location, "config.json", options);
  if (value) return { value, source: location.replace(/[^/\\]*$/, "config.json") };
  throw new InputError(`${location}: has no config.json beside it; name the model's whole folder, or hf:owner/name`);
}
