import { InputError } from "@reverie/base";
import type { Prior } from "../prior.js";

/** Whether `known` only counts the classes that are `found`. An imported prior knows its classes by number alone. */
export function isNumbering(known: readonly string[], found: readonly string[]): boolean {
  return known.length === found.length && known.every((name, i) => name === String(i));
}

/** The prior's number for each class of the data, or for the data as a whole if it has none. */
export function labelsOf(
  { domain: { classes }, config }: Prior,
  path: string,
  found: readonly string[] = [],
): number[] {
  if (classes.length === 0) return [];
  const names = found.length === 0 && config.defaultClass !== undefined ? [config.defaultClass] : found;
  const labels = names.map((name, i) =>
    isNumbering(classes, names) && !classes.includes(name) ? i : classes.indexOf(name),
  );
  if (labels.length > 0 && !labels.includes(-1)) return labels;
  const fault = labels.length > 0 ? `the prior has no class "${names[labels.indexOf(-1)]}"` : "it has no classes";
  throw new InputError(`${path}: ${fault}; put the videos in folders named ${classes.join(", ")}`);
}
