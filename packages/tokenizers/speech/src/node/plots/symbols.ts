import { naturalOrder } from "@reverie/media";
import type { HeatMap, Plot } from "@reverie/train";
import { type Aligned, codesOfBook, labelledSteps, phoneOfEachCode, tally } from "../scores.js";
import type { Figure } from "./write.js";

/** More symbols than this make no readable table, so only the commonest are shown. */
const MOST_SYMBOLS = 100;

type Sequence = readonly (string | undefined)[];

function commonest(symbols: Sequence): [string, number][] {
  return [...tally(symbols.filter((symbol) => symbol !== undefined))]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_SYMBOLS);
}

function plotFrequencies(title: string, symbols: Sequence): Plot {
  const counts = commonest(symbols);
  const points = counts.map(([, count], i) => [i, count] as const);
  return {
    title,
    log: false,
    categories: counts.map(([name]) => name),
    series: [{ name: "steps", style: "bars", points }],
  };
}

function scaleRows(table: readonly (readonly number[])[]): number[][] {
  return table.map((row) => {
    const total = row.reduce((a, b) => a + b, 0);
    return row.map((value) => value / (total || 1));
  });
}

/**
 * How often each symbol (a row) follows each other (a column), over how often that one came first, with rows scaled to
 * sum to 1. No pair spans two windows.
 */
export function bigrams(
  sequences: readonly Sequence[],
  { repeats }: { readonly repeats: boolean },
): Pick<HeatMap, "rows" | "columns" | "values"> {
  const names = commonest(sequences.flat())
    .map(([name]) => name)
    .sort(naturalOrder);
  const places = new Map<string | undefined, number>(names.map((name, i) => [name, i]));
  const [counts, firsts] = [names.map(() => names.map(() => 0)), names.map(() => 0)];
  for (const sequence of sequences) {
    for (let i = 1; i < sequence.length; i++) {
      const [previous, current] = [places.get(sequence[i - 1]), places.get(sequence[i])];
      if (previous === undefined || current === undefined) continue;
      firsts[previous]++;
      if (repeats || previous !== current) counts[current][previous]++;
    }
  }
  const values = scaleRows(counts.map((row) => row.map((count, column) => count / (firsts[column] || 1))));
  return { rows: names, columns: names, values };
}

/** Each code's share of steps in each phone, with the codes grouped by the phone that they stand for most often. */
function mapCodesToPhones(windows: readonly Aligned[]): HeatMap {
  const steps = labelledSteps(windows);
  const [best, pairs] = [phoneOfEachCode(steps), tally(steps.codes.map((code, i) => `${code} ${steps.phones[i]}`))];
  const phones = commonest(steps.phones)
    .map(([name]) => name)
    .sort(naturalOrder);
  const label = (code: string): string => `${best.get(Number(code))?.phone} ← ${code}`;
  const codes = commonest(steps.codes.map(String))
    .map(([code]) => code)
    .sort((a, b) => naturalOrder(label(a), label(b)));
  const values = scaleRows(codes.map((code) => phones.map((phone) => pairs.get(`${code} ${phone}`) ?? 0)));
  return { title: "The phones of each code", rows: codes.map(label), columns: phones, values };
}

/** Frequencies and bigrams of the first codebook's codes and, where there are any, of the phones. */
export function plotSymbols(windows: readonly Aligned[]): Record<string, Figure> {
  const figures: Record<string, Figure> = {};
  const kinds = {
    code: windows.map((window) => codesOfBook(window, 0).map(String)),
    phone: windows.map(({ phones }) => phones),
  };
  for (const [kind, sequences] of Object.entries<readonly Sequence[]>(kinds)) {
    if (sequences.flat().every((symbol) => symbol === undefined)) continue;
    figures[`${kind}-frequencies`] = plotFrequencies(`Steps of each ${kind}`, sequences.flat());
    figures[`${kind}-bigrams`] = {
      title: `Each ${kind} (row) after another`,
      ...bigrams(sequences, { repeats: true }),
    };
    figures[`${kind}-changes`] = {
      title: `Each ${kind} (row) after a different one`,
      ...bigrams(sequences, { repeats: false }),
    };
    if (kind === "phone") figures["codes-to-phones"] = mapCodesToPhones(windows);
  }
  return figures;
}
