import { messageOf } from "@reverie/base";
import { compile } from "../runtime/compile.js";
import type { Executor } from "../runtime/executor.js";
import { opCases } from "./cases.js";

/** What each case gave, or why it did not run. Plain JSON, so that it can leave a page. */
export type SuiteResults = Readonly<Record<string, readonly { exact: boolean; values: readonly number[] }[] | string>>;

export interface Verdict {
  readonly name: string;
  readonly ok: boolean;
  /** The largest difference in any result, as a share of that result's largest magnitude. */
  readonly error: number;
  readonly fault?: string;
}

/** Half precision keeps 11 bits of each factor. */
export const TOLERANCE = { float32: 1e-4, half: 1e-2 };
/** Results that should be zero hold rounding errors of about this share of the inputs. */
const SMALLEST_SCALE = 1e-2;

/** Runs every op and its gradient on an executor. */
export async function runOpSuite(executor: Executor): Promise<SuiteResults> {
  const results: Record<string, SuiteResults[string]> = {};
  for (const { name, inputs, run } of opCases()) {
    const compiled = compile(run, { executor });
    try {
      const outputs = await compiled(...inputs);
      results[name] = await Promise.all(
        outputs.map(async (y) => ({ exact: y.dtype !== "float32", values: [...(await y.data())] })),
      );
    } catch (error) {
      results[name] = messageOf(error).trim();
    }
    await compiled.dispose();
  }
  return results;
}

function relativeError(
  actual: readonly number[],
  { exact, values }: { exact: boolean; values: readonly number[] },
): number {
  if (actual.length !== values.length) return Number.POSITIVE_INFINITY;
  const worst = values.reduce((most, value, i) => Math.max(most, Math.abs(value - (actual[i] ?? Number.NaN))), 0);
  if (exact) return worst === 0 ? 0 : Number.POSITIVE_INFINITY;
  return worst / values.reduce((most, value) => Math.max(most, Math.abs(value)), SMALLEST_SCALE);
}

/** Integers and booleans must be equal, and floats within `tolerance`. */
export function judgeOpSuite(actual: SuiteResults, expected: SuiteResults, tolerance = TOLERANCE.float32): Verdict[] {
  return Object.entries(expected).map(([name, wanted]) => {
    const found = actual[name] ?? "it was not run";
    const failed = (fault: string): Verdict => ({ name, ok: false, error: Number.NaN, fault });
    if (typeof wanted === "string") return failed(`the reference failed: ${wanted}`);
    if (typeof found === "string") return failed(found);
    const errors = wanted.map((result, i) => relativeError(found[i]?.values ?? [], result));
    const wrong = errors.findIndex((error) => !(error <= tolerance));
    const error = Math.max(...errors);
    return wrong < 0
      ? { name, ok: true, error }
      : { name, ok: false, error, fault: `result ${wrong} is off by ${errors[wrong].toPrecision(2)}` };
  });
}
