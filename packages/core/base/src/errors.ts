import { distance } from "fastest-levenshtein";

/** Bad input or usage. The message names the file or field, the cause and the remedy; the CLI exits with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** The text of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, "");
  const scored = candidates.map((name) => ({ name, edits: distance(plain(word), plain(name)) }));
  const best = scored.sort((a, b) => a.edits - b.edits).at(0);
  return best && best.edits <= Math.max(2, word.length / 3) ? best.name : undefined;
}

/** A remedy for an unknown name: the nearest known one, or else all of them. */
export function suggest(word: string, candidates: readonly string[]): string {
  const close = nearest(word, candidates);
  return close ? `did you mean "${close}"?` : `choose from ${candidates.join(", ")}`;
}

/** A whole file that only a later release can read, as opposed to a damaged one. */
export class NewerFormatError extends InputError {}

/** Refuses a stored file whose format is newer than this release knows. */
export function requireFormatVersion(name: string, version: number, newest: number): void {
  if (!(version > newest)) return;
  throw new NewerFormatError(
    `${name}: has format version ${version}, and this release reads up to ${newest}; update Reverie`,
  );
}
