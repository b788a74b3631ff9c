import type { TaskOptions } from "@reverie/base";
import type { Dataset, Split } from "@reverie/datasets";
import { Baselines } from "@reverie/priors/node";
import { compile } from "@reverie/tensor";
import type { Emu3 } from "../emu3.js";
import { surprises, type TokenBatch } from "../loss.js";
import type { Captions } from "./captions.js";
import { allClips, type CodedClip, cacheCodes } from "./codes.js";
import { lengthOf, Sequences } from "./sequences.js";

/** Tokens in a batch that is scored, and in all the clips that the baselines are fitted on. */
const BATCH_TOKENS = 1024;
const FITTING_TOKENS = 2 ** 16;

/** Held-out clips with their captions, and what their codes cost. */
export interface HeldOut {
  readonly clips: readonly CodedClip[];
  /** Bits a code, by two predictors that ignore the text. */
  readonly baselines: Readonly<Record<string, number>>;
  /** Bits a code by the model's present weights. */
  bits(): Promise<number>;
  dispose(): Promise<void>;
}

function baselineBits(model: Emu3, fitting: readonly CodedClip[], scored: readonly CodedClip[]): HeldOut["baselines"] {
  const books = model.vocabulary.codebooks.map(({ length }) => new Baselines(length));
  const eachCode = <T>(clips: readonly CodedClip[], use: (book: number, code: number, previous?: number) => T): T[] =>
    clips.flatMap(({ codes, grid }) =>
      Array.from(codes, (code, i) => use(i % books.length, code, codes[i - codes.length / grid[0]])),
    );
  eachCode(fitting, (book, code, previous) => books[book].observe(code, previous));
  const fitted = books.map((book) => book.fit());
  const costs = eachCode(scored, (book, code, previous) => fitted[book](code, previous));
  const mean = (name: "frequencies" | "repeat"): number =>
    costs.reduce((sum, cost) => sum + cost[name], 0) / costs.length;
  return {
    "code frequencies": mean("frequencies"),
    ...(model.config.frames > 1 && { "repeating the previous code": mean("repeat") }),
  };
}

export async function holdOut(
  model: Emu3,
  dataset: Dataset,
  captions: Captions,
  options: TaskOptions & { readonly split: Split; readonly limit: number },
): Promise<HeldOut> {
  const { signal, onProgress } = options;
  const clipsOf = async (split: Split, limit: number): Promise<CodedClip[]> =>
    allClips((await cacheCodes(model, dataset, { signal, onProgress, split, limit })).clips);
  const clips = await clipsOf(options.split, options.limit);
  const sequences = new Sequences(model);
  const all = clips.map((coded) =>
    sequences.drawing(captions.get(coded.clip)?.[0] ?? "", coded, model.config.frames > 1),
  );
  const length = all.reduce((most, sequence) => Math.max(most, lengthOf(sequence)), 1);
  const rows = Math.min(all.length, Math.ceil(BATCH_TOKENS / length));
  const score = compile((batch: TokenBatch) => surprises(model.network, batch), { weights: "changing" });
  return {
    clips,
    baselines: baselineBits(
      model,
      await clipsOf("train", Math.min(8 * options.limit, Math.ceil(FITTING_TOKENS / length))),
      clips,
    ),
    async bits() {
      let [nats, count] = [0, 0];
      for (let first = 0; first < all.length; first += rows) {
        const { codeNats, codes } = await score(
          sequences.pack(
            Array.from({ length: rows }, (_, r) => all.slice(first + r, first + r + 1)),
            length,
          ),
        );
        nats += await codeNats.item();
        count += await codes.item();
      }
      return nats / count / Math.LN2;
    },
    dispose: score.dispose,
  };
}
