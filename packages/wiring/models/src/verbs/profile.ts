import { renderResult } from "@reverie/command";
import type { Profile } from "@reverie/tensor";
import { z } from "zod";

const ROWS_SHOWN = 12;

export const profileOption = z.boolean().default(false).describe("Show where the time goes, by op and by layer");

/** The result of `run`, with a profile of it if one is wanted. */
export async function profiled<T extends object>(
  wanted: boolean,
  run: () => Promise<T>,
): Promise<T & { profile?: Profile }> {
  if (!wanted) return run();
  const { result, profile } = await (await import("@reverie/tensor")).profile(run);
  return { ...result, profile };
}

/** A result as text, with the slowest parts of its profile as tables. JSON holds them all. */
export function renderProfiled<T extends object>({ profile, ...result }: T & { readonly profile?: Profile }): string {
  if (!profile) return renderResult(result);
  const timed = (ms: number): object => ({ ms: Math.round(ms), "%": Math.round((1000 * ms) / profile.totalMs) / 10 });
  const rows = (column: string, parts: Profile["ops"]): object[] =>
    parts.slice(0, ROWS_SHOWN).map(({ name, ms }) => ({ [column]: name || "(none)", ...timed(ms) }));
  const time = [
    { name: "in the runtime", ms: profile.totalMs - profile.outsideMs },
    { name: "outside the runtime", ms: profile.outsideMs },
  ];
  const tables = [rows("time", time), rows("op", profile.ops), rows("layer", profile.layers)];
  return [result, ...tables].map(renderResult).join("\n\n");
}
