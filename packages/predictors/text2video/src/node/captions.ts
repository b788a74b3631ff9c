import { asShapes } from "@reverie/datasets";
import { randomKey } from "@reverie/tensor";
import type { Language } from "../config.js";
import { wordsOf } from "../words.js";

/** These keep a model's config.json well within the limit for settings. */
const MOST_KEPT = { words: 10_000, captions: 300 };

/** The same for captions that say the same, so that a synonym cannot leak a held-out one into training. */
export function meaningOf(caption: string): string {
  const parts = asShapes(caption);
  return parts ? Object.values(parts).join(" ") : wordsOf(caption).join(" ");
}

/** The distinct values, the commonest first. */
function byFrequency(values: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).map(([value]) => value);
}

/** A share of the meanings, the same for every seed. Each of their words stays in some other caption. */
export function chooseHeldOut(captions: readonly string[], share: number): string[] {
  const meanings = [...new Set([...new Set(captions)].map(meaningOf))].sort();
  const uses = new Map<string, number>();
  const count = (meaning: string, change: number): void => {
    for (const word of new Set(wordsOf(meaning))) uses.set(word, (uses.get(word) ?? 0) + change);
  };
  for (const meaning of meanings) count(meaning, 1);
  const wanted = Math.min(MOST_KEPT.captions, Math.round(share * meanings.length));
  const held: string[] = [];
  for (const index of randomKey(0).fold("held out").random().permutation(meanings.length)) {
    if (held.length === wanted || wordsOf(meanings[index]).some((word) => uses.get(word) === 1)) continue;
    held.push(meanings[index]);
    count(meanings[index], -1);
  }
  return held.sort();
}

export function languageOf(captions: readonly string[], heldOut: string[]): Language {
  return {
    words: byFrequency(captions.flatMap(wordsOf)).slice(0, MOST_KEPT.words),
    examples: byFrequency(captions).slice(0, MOST_KEPT.captions),
    heldOut,
  };
}
