/** One operator's part in a program's time. */
export interface Share {
  readonly op: string;
  readonly layer: string;
  readonly share: number;
}

/** Each program adds a function that gives its time in all and how that divides. */
export type ProfileLog = (() => { ms: number; shares: readonly Share[] })[];

export interface Profile {
  readonly totalMs: number;
  /** Tracing, starting sessions, loading data, writing files: everything but running graphs. */
  readonly outsideMs: number;
  /** Slowest first. */
  readonly ops: readonly { name: string; ms: number }[];
  /** An op counts for the layer whose weights were used last before it, and its gradient does too. */
  readonly layers: readonly { name: string; ms: number }[];
}

let active: ProfileLog | undefined;

export const activeProfile = (): ProfileLog | undefined => active;

/** Measures where the time of `run` goes. It sees the functions that are first called while it runs. */
export async function profile<T>(run: () => Promise<T>): Promise<{ result: T; profile: Profile }> {
  const log: ProfileLog = [];
  active = log;
  try {
    const start = performance.now();
    const result = await run();
    const totalMs = performance.now() - start;
    const programs = log.map((finish) => finish());
    const totals = (field: "op" | "layer"): Profile["ops"] => {
      const sums = new Map<string, number>();
      for (const { ms, shares } of programs) {
        for (const entry of shares) sums.set(entry[field], (sums.get(entry[field]) ?? 0) + ms * entry.share);
      }
      return [...sums].map(([name, ms]) => ({ name, ms })).sort((a, b) => b.ms - a.ms);
    };
    const outsideMs = programs.reduce((left, { ms }) => left - ms, totalMs);
    return { result, profile: { totalMs, outsideMs, ops: totals("op"), layers: totals("layer") } };
  } finally {
    active = undefined;
    for (const finish of log) finish();
  }
}
