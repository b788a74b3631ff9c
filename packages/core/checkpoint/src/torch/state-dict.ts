import { InputError, isRecord, suggest } from "@reverie/base";
import { type Arrays, arraysUnder, isLazyArray, type LazyArray } from "../array.js";

type Data = Readonly<Record<string, unknown>>;

/** Where Lightning and common training scripts put a model's weights. */
const USUAL_ENTRIES = ["state_dict", "model", "model_state_dict", "weights", "module"];
/** Attributes of a pickled `nn.Module` that are no part of its parameters' names. */
const MODULE_FIELDS = ["_parameters", "_buffers", "_modules"];

/** Every array in nested dictionaries, under its dotted name. */
function arraysIn(value: unknown, path: readonly string[] = []): [string, LazyArray][] {
  if (isLazyArray(value)) return [[path.join("."), value]];
  if (!isRecord(value)) return [];
  const isModule = MODULE_FIELDS.every((field) => field in value);
  if (isModule) return MODULE_FIELDS.flatMap((field) => arraysIn(value[field], path));
  return Object.entries(value).flatMap(([key, field]) => arraysIn(field, [...path, key]));
}

/** The model's weights, wherever a training script put them among the rest of its state. */
export function findWeights(data: Data, location: string, entry?: string): Arrays {
  const groups = Object.keys(data).filter((key) => isRecord(data[key]) && arraysIn(data[key]).length > 0);
  if (entry !== undefined && !groups.includes(entry)) {
    const remedy = groups.length > 0 ? suggest(entry, groups) : "this file has no entries to choose from";
    throw new InputError(`${location}: has no weights under "${entry}"; ${remedy}`);
  }
  const chosen = entry ?? USUAL_ENTRIES.find((key) => groups.includes(key));
  if (chosen !== undefined) return new Map(arraysIn(data[chosen]));
  if (MODULE_FIELDS.some((field) => groups.includes(field))) return new Map(arraysIn(data));

  const models = groups.filter((key) => !/optim|scheduler|scaler|callbacks/i.test(key));
  const loose = Object.keys(data).filter((key) => isLazyArray(data[key]));
  const only = models.length === 1 ? arraysIn(data[models[0]]) : [];
  // With several networks, such as a generator and a discriminator, each keeps its entry's name as a prefix.
  return new Map(
    only.length > loose.length ? only : [...loose, ...models].flatMap((key) => arraysIn(data[key], [key])),
  );
}

/** Removes what `torch.compile` and data-parallel training add to parameters' names. */
export function withoutWrappers(weights: Arrays): Arrays {
  const plain = (name: string): string => name.replace(/(?<=^|\.)_orig_mod(ule)?\./g, "");
  let arrays: Arrays = new Map([...weights].map(([name, array]) => [plain(name), array]));
  while (arrays.size > 0 && [...arrays.keys()].every((name) => name.startsWith("module."))) {
    arrays = arraysUnder(arrays, "module.");
  }
  return arrays;
}
