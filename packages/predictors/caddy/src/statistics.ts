import { mean } from "@reverie/base";

/** The population variance. */
export function variance(values: readonly number[]): number {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}

/** How often each of 0 … count − 1 occurs. */
export function sharesOf(labels: readonly number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => labels.filter((label) => label === k).length / labels.length);
}
