import { mean } from "@reverie/base";
/** The population variance. */
export function variance(values: readonly number[]): number {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}

/** At most `count` of the items, evenly spaced. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / length)]);
}

/** How often each of 0 … count − 1 occurs. */
export function sharesOf(labels: readonly number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => labels.filter((label) => label === k).length / labels.length);
}
