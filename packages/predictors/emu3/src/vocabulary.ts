import { InputError } from "@reverie/base";
import type { Extent } from "@reverie/contracts";
import { z } from "zod";

const id = z.int().nonnegative();

/** The tokens that frame a sequence and its pictures. */
export const Marks = z.object({
  start: id,
  end: id,
  imageStart: id,
  codesStart: id,
  rowEnd: id,
  frameEnd: id,
  imageEnd: id,
});
export type Marks = z.output<typeof Marks>;

export const VocabularyConfig = z.object({
  size: z.int().positive(),
  /** Tokens that end an answer. */
  stops: z.array(id),
  /** Absent in a model of text alone. Each codebook's tokens are in the order of its codes, as runs [first, count]. */
  visual: z.object({ marks: Marks, codebooks: z.array(z.array(z.tuple([id, z.int().positive()]))) }).optional(),
});
export type VocabularyConfig = z.output<typeof VocabularyConfig>;

/** A place in a picture's tokens: it holds this very token, or else any code of a codebook. */
export type Slot = number | { readonly codebook: number };

const sequence = (first: number, length: number): number[] => Array.from({ length }, (_, i) => first + i);

export const onlyText = (): InputError =>
  new InputError("this model knows only text, so it neither reads nor draws pictures; use an Emu3 model");

/** What each token is: text, a mark, or a code of the tokenizer. */
export class Vocabulary {
  readonly config: VocabularyConfig;
  /** For each codebook, the token of each code. */
  readonly codebooks: readonly Int32Array[];

  constructor(config: VocabularyConfig) {
    this.config = config;
    this.codebooks = (config.visual?.codebooks ?? []).map((runs) =>
      Int32Array.from(runs.flatMap((run) => sequence(...run))),
    );
  }

  /** The text's tokens come first, then the marks, then the codes. */
  static after(textSize: number, codebooks: readonly number[]): Vocabulary {
    const names = Marks.keyof().options;
    const marks = Marks.parse(Object.fromEntries(names.map((name, i) => [name, textSize + i])));
    const firstOf = (book: number): number =>
      codebooks.slice(0, book).reduce((sum, size) => sum + size, textSize + names.length);
    const runs = codebooks.map((size, book): [number, number][] => [[firstOf(book), size]]);
    return new Vocabulary({ size: firstOf(codebooks.length), stops: [marks.end], visual: { marks, codebooks: runs } });
  }

  get marks(): Marks {
    if (this.config.visual) return this.config.visual.marks;
    throw onlyText();
  }

  /** The tokens that an answer may hold. */
  get spoken(): Int32Array {
    const { size, stops, visual } = this.config;
    const banned = new Set([...Object.values(visual?.marks ?? {}), ...this.codebooks.flatMap((tokens) => [...tokens])]);
    return Int32Array.from(sequence(0, size).filter((token) => !banned.has(token) || stops.includes(token)));
  }

  /** The grammar of a picture or a clip: codes row by row, with a mark after each row and each frame. */
  slots([frames, rows, columns]: Extent): Slot[] {
    const repeat = (slots: Slot[], times: number): Slot[] => Array.from({ length: times }, () => slots).flat();
    const row = [
      ...repeat(
        this.codebooks.map((_, codebook) => ({ codebook })),
        columns,
      ),
      this.marks.rowEnd,
    ];
    return repeat([...repeat(row, rows), this.marks.frameEnd], frames);
  }

  /** The length of `slots`, without making them. */
  slotCount([frames, rows, columns]: Extent): number {
    return frames * (rows * (columns * this.codebooks.length + 1) + 1);
  }

  /** The tokens of codes [t, h, w, M]. */
  spell(codes: ArrayLike<number>, grid: Extent): number[] {
    let next = 0;
    return this.slots(grid).map((slot) =>
      typeof slot === "number" ? slot : this.codebooks[slot.codebook][codes[next++]],
    );
  }
}
