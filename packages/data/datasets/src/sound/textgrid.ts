import { InputError } from "@reverie/base";
import type { Interval, Tier } from "./types.js";

/** As in Praat, only texts in quotes and numbers that stand alone count, so the long and short forms read alike. */
const TOKENS =
  /"((?:[^"]|"")*)"|![^\r\n]*|\[[^\]\r\n]*\]|(?<![^\s=])([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?![^\s!])/gi;

/** Reads Praat's text formats. A tier of points becomes one of intervals without length. */
export function parseTextGrid(text: string, name: string): Tier[] {
  const tokens = [...text.matchAll(TOKENS)].filter(([, quoted, digits]) => (quoted ?? digits) !== undefined);
  let next = 0;
  const take = (group: 1 | 2): string => {
    const token = tokens.at(next++);
    const value = token?.[group];
    if (value !== undefined) return value;
    const line = text.slice(0, token?.index).split(/\r\n?|\n/).length;
    const cause = token ? `expected ${group === 1 ? "a text in quotes" : "a number"}` : "the TextGrid ends early";
    throw new InputError(`${name}:${line}: ${cause}; save it again from Praat as a text file`);
  };
  const words = (): string => take(1).replaceAll('""', '"');
  const number = (): number => Number(take(2));
  const list = <T>(item: () => T): T[] => {
    const items: T[] = [];
    for (const count = number(); items.length < count; ) items.push(item());
    return items;
  };
  if (!tokens.at(0)?.[1]?.startsWith("ooTextFile") || tokens.at(1)?.[1] !== "TextGrid") {
    throw new InputError(`${name}: not a TextGrid in text form; in Praat, choose "Save as text file"`);
  }
  // Past the two names, and the times at which the grid begins and ends.
  next = 4;
  if (tokens.length === next && text.includes("<absent>")) return [];
  return list(() => {
    const [kind, tier] = [words(), words(), number(), number()];
    const intervals = list((): Interval => {
      const start = number();
      return { start, end: kind === "IntervalTier" ? number() : start, text: words().trim() };
    });
    return { name: tier, intervals };
  });
}

/** Praat's long text format. */
export function formatTextGrid(tiers: readonly Tier[], seconds: number): string {
  const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const span = (start: number, end: number): string[] => [`xmin = ${+start.toFixed(7)}`, `xmax = ${+end.toFixed(7)}`];
  const block = (title: string, lines: readonly string[]): string[] => [title, ...lines.map((line) => `    ${line}`)];
  const items = tiers.flatMap(({ name, intervals }, tier) =>
    block(`item [${tier + 1}]:`, [
      'class = "IntervalTier"',
      `name = ${quote(name)}`,
      ...span(0, seconds),
      `intervals: size = ${intervals.length}`,
      ...intervals.flatMap(({ start, end, text }, i) =>
        block(`intervals [${i + 1}]:`, [...span(start, end), `text = ${quote(text)}`]),
      ),
    ]),
  );
  const head = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", ...span(0, seconds), "tiers? <exists>"];
  return [...head, `size = ${tiers.length}`, ...block("item []:", items), ""].join("\n");
}

/** What lies between two times, timed from the first. */
export function sliceTiers(tiers: readonly Tier[], from: number, to: number): Tier[] {
  return tiers.map(({ name, intervals }) => ({
    name,
    intervals: intervals
      .filter(({ start, end }) => end > from && start < to)
      .map(({ start, end, text }) => ({ start: Math.max(start, from) - from, end: Math.min(end, to) - from, text })),
  }));
}

/** The tier named "phones", as aligners name it, or else the second, or else the only one. */
export function phoneTier(tiers: readonly Tier[]): Tier | undefined {
  return tiers.find(({ name }) => /\bphone(me)?s?$/i.test(name)) ?? tiers.at(1) ?? tiers.at(0);
}

/** Whether a phone's label is one of those that aligners give to a pause. */
export function isPause(text: string): boolean {
  return /^(|sil|sp|pau|<sil>|<eps>)$/i.test(text);
}
