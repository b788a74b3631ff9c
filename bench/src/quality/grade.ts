import { isRecord } from "@reverie/base";
import type { Figure, Path } from "./figures.js";

export interface Row {
  readonly figure: string;
  readonly value: number;
  readonly baseline?: number;
  readonly target: string;
  readonly verdict: "met" | "SHORT";
}

function numberAt(result: unknown, path: Path): number {
  const found = path.reduce((value: unknown, step): unknown => {
    if (typeof step === "string") return isRecord(value) ? value[step] : undefined;
    const fits = (row: unknown): boolean => isRecord(row) && Object.keys(step).every((key) => row[key] === step[key]);
    return Array.isArray(value) ? value.find(fits) : undefined;
  }, result);
  if (typeof found !== "number") throw new Error(`the result has no number at ${JSON.stringify(path)}`);
  return found;
}

const short = (value: number): number => Number(value.toPrecision(3));

export function grade(result: unknown, { name, at, baseline: given, target }: Figure): Row {
  const value = numberAt(result, at);
  const baseline = typeof given === "object" ? numberAt(result, given) : given;
  const scale = target.shareOfBaseline ? (baseline ?? Number.NaN) : 1;
  const [least, most] = [target.least, target.most].map((bound) => (bound === undefined ? bound : bound * scale));
  const bounds = [least !== undefined && `≥ ${short(least)}`, most !== undefined && `≤ ${short(most)}`];
  return {
    figure: name,
    value: short(value),
    baseline: baseline && short(baseline),
    target: bounds.filter(Boolean).join(", "),
    verdict: value >= (least ?? value) && value <= (most ?? value) ? "met" : "SHORT",
  };
}
