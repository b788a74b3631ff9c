import type { Extent } from "@reverie/contracts";
import type { TextTokenizer } from "./text/text.js";
import type { Vocabulary } from "./vocabulary.js";

export type Role = "system" | "user" | "assistant";

/** A picture as the tokenizer's codes, [t, h, w, M]. */
export interface Coded {
  readonly codes: ArrayLike<number>;
  readonly grid: Extent;
}

/** Emu3's sequences. Each begins with exactly one start mark. */
export class Prompts {
  readonly #vocabulary: Vocabulary;
  readonly #text: Pick<TextTokenizer, "encode">;

  constructor(vocabulary: Vocabulary, text: Pick<TextTokenizer, "encode">) {
    this.#vocabulary = vocabulary;
    this.#text = text;
  }

  /** Text and pictures, in the order given. */
  reading(parts: readonly (string | Coded)[]): number[] {
    const { start, imageEnd } = this.#vocabulary.marks;
    const pieces = [[start]];
    let words = "";
    for (const part of parts) {
      if (typeof part === "string") words += part;
      else {
        pieces.push(this.#text.encode(words), this.#header(part.grid), this.#vocabulary.spell(part.codes, part.grid), [
          imageEnd,
        ]);
        words = "";
      }
    }
    return [...pieces.flat(), ...this.#text.encode(words)];
  }

  /** A conversation, up to where the answer begins. */
  chat(
    messages: readonly { readonly role: Role; readonly text: string; readonly pictures?: readonly Coded[] }[],
  ): number[] {
    const parts = messages.flatMap(({ role, text, pictures = [] }) => [
      role === "system" ? "" : `${role.toUpperCase()}: `,
      ...pictures,
      text && `${text} `,
    ]);
    return this.reading([...parts, "ASSISTANT:"]);
  }

  /** What comes before the codes of a new image, or with `isVideo` of a clip. */
  drawing(caption: string, grid: Extent, isVideo = false): number[] {
    return [...this.reading([caption]), ...this.#header(grid, isVideo)];
  }

  #header(grid: Extent, isVideo = false): number[] {
    const { imageStart, codesStart } = this.#vocabulary.marks;
    return [imageStart, ...this.#text.encode(grid.slice(isVideo ? 0 : 1).join("*")), codesStart];
  }
}
