import { nearest, type TaskOptions } from "@reverie/base";

const MOST_LISTED = 5;

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? [];

/** Any text can be spelled, but a small model makes nothing of a word that it never saw. */
export function noteUnknownWords(
  texts: readonly string[],
  known: readonly string[] | undefined,
  { onNote }: TaskOptions,
): void {
  if (!known) return;
  const unknown = [...new Set(texts.flatMap(wordsOf))].filter((word) => !known.includes(word));
  const listed = unknown.slice(0, MOST_LISTED).map((word) => {
    const close = word.length > 3 ? nearest(word, known) : undefined;
    return close ? `"${word}" (it knows "${close}")` : `"${word}"`;
  });
  if (listed.length > 0) onNote?.(`the model never saw ${listed.join(", ")} in training, so it may not do as asked`);
}
