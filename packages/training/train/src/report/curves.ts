import type { Metrics, Validation } from "../recipe.js";
import type { Plot, Series } from "./plot.js";

export const VALIDATION_PREFIX = "val/";
const MAX_POINTS = 400;

interface Bucket {
  steps: number;
  values: number;
  count: number;
}

/** A metric's history in bounded memory: when it grows too long, neighbouring points merge into their mean. */
class Curve {
  #buckets: Bucket[] = [];
  #width = 1;

  add(step: number, value: number): void {
    const last = this.#buckets.at(-1);
    const bucket = { steps: step, values: value, count: 1 };
    if (last && last.count < this.#width) merge(last, bucket);
    else this.#buckets.push(bucket);
    if (this.#buckets.length <= MAX_POINTS) return;
    this.#buckets = this.#buckets.flatMap((first, i, all) => (i % 2 === 0 ? [merge(first, all[i + 1])] : []));
    this.#width *= 2;
  }

  points(): Series["points"] {
    return this.#buckets.map(({ steps, values, count }) => [steps / count, values / count]);
  }
}

function merge(into: Bucket, other?: Bucket): Bucket {
  into.steps += other?.steps ?? 0;
  into.values += other?.values ?? 0;
  into.count += other?.count ?? 0;
  return into;
}

export class Curves {
  readonly #curves = new Map<string, Curve>();

  add(step: number, metrics: Metrics): void {
    for (const [name, value] of Object.entries(metrics)) {
      const curve = this.#curves.get(name) ?? new Curve();
      if (Number.isFinite(value)) curve.add(step, value);
      this.#curves.set(name, curve);
    }
  }

  /** One for each metric, with its training curve, validation curve and baselines. Validated metrics come first. */
  plots(lastStep: number, baselines: Validation["baselines"] = {}): Plot[] {
    const names = [...this.#curves.keys()];
    const validated = names.filter((name) => name.startsWith(VALIDATION_PREFIX));
    const titles = new Set([
      ...validated.map((name) => name.slice(VALIDATION_PREFIX.length)),
      ...names.filter((name) => !validated.includes(name)),
    ]);
    return [...titles].map((title) => {
      const measured = Object.entries({ training: title, validation: VALIDATION_PREFIX + title })
        .map(([name, metric]): Series => ({ name, points: this.#curves.get(metric)?.points() ?? [] }))
        .filter(({ points }) => points.length > 0);
      const levels = Object.entries(baselines[title] ?? {}).map(
        ([name, value]): Series => ({ name, style: "dashed", points: [0, lastStep].map((step) => [step, value]) }),
      );
      // Schedules start and end near zero, which would take up a logarithmic axis.
      return { title, xLabel: "step", log: title === "rate" ? false : undefined, series: [...measured, ...levels] };
    });
  }
}
