/** One operator's part in a program's time. */
export interface Share {
  readonly op: string;
  readonly layer: string;
  readonly share: number;
}

/** One entry for each program. */
export type ProfileLog = {
  /** Its time so far. */
  ms(): number;
  /** The time that reading the runtime's log has taken, which is no part of what is measured. */
  readingMs(): number;
  /** Ends its logging, and says how its time divides. */
  finish(): readonly Share[];
}[];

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

/** Time in all, and in each program of the log. */
interface Times {
  totalMs: number;
  readonly programs: number[];
}

function addSpan(sum: Times, from: Times, to: Times): Times {
  sum.totalMs += to.totalMs - from.totalMs;
  for (const [i, ms] of to.programs.entries()) sum.programs[i] = (sum.programs[i] ?? 0) + ms - (from.programs[i] ?? 0);
  return sum;
}

function summarize(log: ProfileLog, { totalMs, programs }: Times): Profile {
  const totals = (field: "op" | "layer"): Profile["ops"] => {
    const sums = new Map<string, number>();
    for (const [i, ms] of programs.entries()) {
      for (const entry of ms > 0 ? log[i].finish() : []) {
        sums.set(entry[field], (sums.get(entry[field]) ?? 0) + ms * entry.share);
      }
    }
    return [...sums].map(([name, ms]) => ({ name, ms })).sort((a, b) => b.ms - a.ms);
  };
  const outsideMs = programs.reduce((left, ms) => left - ms, totalMs);
  return { totalMs, outsideMs, ops: totals("op"), layers: totals("layer") };
}

/**
 * Measures where the time of `run` goes. It sees the functions that are first called while it runs. To leave out
 * start-up, call `tick` after each step of a loop: then only the time from one tick to the next of that loop counts.
 */
export async function profile<T>(
  run: (tick: (loop: string) => void) => Promise<T>,
): Promise<{ result: T; profile: Profile }> {
  const log: ProfileLog = [];
  const now = (): Times => ({
    totalMs: log.reduce((clock, { readingMs }) => clock - readingMs(), performance.now()),
    programs: log.map(({ ms }) => ms()),
  });
  const none = (): Times => ({ totalMs: 0, programs: [] });
  let last: { loop: string; times: Times } | undefined;
  let steps: Times | undefined;
  active = log;
  try {
    const start = now();
    const result = await run((loop) => {
      const times = now();
      if (last?.loop === loop) steps = addSpan(steps ?? none(), last.times, times);
      last = { loop, times };
    });
    return { result, profile: summarize(log, steps ?? addSpan(none(), start, now())) };
  } finally {
    active = undefined;
    for (const { finish } of log) finish();
  }
}
