import { InputError, nearest } from "@reverie/base";
import { type Tensor, tensor } from "@reverie/tensor";

/** Longer prompts are refused, and longer captions are cut. */
export const MOST_WORDS = 64;
/** Marks the places after a sentence's end. */
const PADDING = -1;
/** Words that say nothing of a clip, and are passed over where a model does not know them. */
const FILLERS = new Set(["a", "an", "the", "is", "are", "to", "of"]);
const SUGGESTED = 3;
const LISTED = 40;

/** The words of a text, whatever its letter case and punctuation. Scripts without spaces give a word a character. */
export function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/['’ʼ\p{Cf}\p{Variation_Selector}]/gu, "")
    .replace(/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/gu, " $& ");
  return plain.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
}

/** The captions that hold all of `words` in order, and more. A hyphenated pair is never split: "up" is not "up-left". */
export function completions(words: readonly string[], captions: readonly string[]): string[] {
  const holding = captions.filter((caption) => {
    const found = caption.split(" ").reduce((count, piece) => {
      const own = wordsOf(piece);
      return own.every((word, i) => word === words[count + i]) ? count + own.length : count;
    }, 0);
    return found === words.length;
  });
  return words.length === 0 || holding.some((caption) => wordsOf(caption).length === words.length) ? [] : holding;
}

export class Vocabulary {
  readonly #places: ReadonlyMap<string, number>;

  constructor(readonly words: readonly string[]) {
    this.#places = new Map(words.map((word, place) => [word, place]));
  }

  /** The words of a prompt that are not known. */
  unknown(prompt: string): string[] {
    return [...new Set(this.split(prompt).filter((word) => !this.#places.has(word)))];
  }

  /** int32 [prompts, length]. The length is that of the longest, unless one is given. */
  encode(prompts: readonly string[], length?: number): Tensor {
    const rows = prompts.map((prompt) => this.#numbers(prompt));
    const columns = length ?? Math.max(...rows.map((row) => row.length));
    const tokens = new Int32Array(rows.length * columns).fill(PADDING);
    for (const [i, row] of rows.entries()) tokens.set(row.slice(0, columns), i * columns);
    return tensor(tokens, [rows.length, columns]);
  }

  /** Unknown fillers are dropped. A hyphen that was left out changes nothing: "counterclockwise" is two known words. */
  split(prompt: string): string[] {
    const knows = (word: string): boolean => this.#places.has(word);
    return wordsOf(prompt).flatMap((word) => {
      if (knows(word)) return [word];
      if (FILLERS.has(word)) return [];
      const head = this.words.find(
        (known) => known.length > 1 && word.startsWith(known) && knows(word.slice(known.length)),
      );
      return head && word.length > head.length + 1 ? [head, word.slice(head.length)] : [word];
    });
  }

  #numbers(prompt: string): number[] {
    const words = this.split(prompt);
    if (words.length === 0) throw new InputError(`the prompt has no words; ${this.#listing()}`);
    if (words.length > MOST_WORDS) {
      throw new InputError(`the prompt has ${words.length} words; shorten it to ${MOST_WORDS} or fewer`);
    }
    const numbers = words.flatMap((word) => this.#places.get(word) ?? []);
    if (numbers.length === words.length) return numbers;
    const named = this.unknown(prompt).map((word) => {
      const close = this.#nearest(word);
      return close.length > 0 ? `"${word}" (nearest: ${close.join(", ")})` : `"${word}"`;
    });
    throw new InputError(`the model does not know ${named.join(" or ")}; ${this.#listing()}`);
  }

  /** Words with the same stem, then those that it may be a misspelling of. */
  #nearest(word: string): string[] {
    const stem = word.slice(0, Math.max(3, word.length - 2));
    const found = this.words.filter((known) => stem.length >= 3 && known.startsWith(stem)).slice(0, SUGGESTED);
    while (found.length < SUGGESTED) {
      // Any two short words are a few edits apart.
      const others = this.words.filter((known) => !found.includes(known) && (word.length > 3 || known[0] === word[0]));
      const next = nearest(word, others);
      if (next === undefined) break;
      found.push(next);
    }
    return found;
  }

  #listing(): string {
    const more = this.words.length > LISTED ? `, and ${this.words.length - LISTED} more in its config.json` : "";
    return `its words are ${this.words.slice(0, LISTED).join(", ")}${more}`;
  }
}
