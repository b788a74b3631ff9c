import { InputError } from "@reverie/base";
import {
  type DiscreteTokenizer,
  latentGrid,
  type PredictorInput,
  requireCodes,
  type Tokenizer,
} from "@reverie/contracts";
import { z } from "zod";

const DEFAULT_SIDE = 64;
const count = z.int().positive();

export const Preprocessing = z.looseObject({ size: z.object({ width: count, height: count }) });
/** The rows and columns of a latent frame, and the size of each codebook. */
export const CodeFrame = z.object({ height: count, width: count, codebooks: z.array(count).min(1).readonly() });
export type CodeFrame = z.output<typeof CodeFrame>;

/** What a prior is built for. A dataset, or a file from `readCodes`, fits as `data`. */
export interface PriorParts {
  readonly tokenizer?: Tokenizer;
  readonly data?: {
    /** Default: the size that the tokenizer was trained at, or else 64×64. */
    readonly preprocessing?: { readonly size: PredictorInput["size"] };
    readonly classes?: readonly string[];
    readonly fps?: number;
    readonly codes?: CodeFrame;
  };
}

/** What the tokenizer and the data decide. */
export interface Domain {
  readonly codes: CodeFrame;
  /** Class names; empty without class conditioning. */
  readonly classes: readonly string[];
  /** A prior of plain codes has neither a tokenizer nor preprocessing. */
  readonly tokenizer?: DiscreteTokenizer;
  readonly preprocessing?: { readonly size: PredictorInput["size"] };
  readonly fps?: number;
}

export function sizeFor({ preprocessing }: Tokenizer): PredictorInput["size"] {
  return Preprocessing.safeParse(preprocessing).data?.size ?? { width: DEFAULT_SIDE, height: DEFAULT_SIDE };
}

export function domainOf(parts: PriorParts, { classCond }: { readonly classCond: boolean }): Domain {
  const { codes, fps, preprocessing, classes: named = [] } = parts.data ?? {};
  if (classCond && named.length === 0) {
    throw new InputError(
      "classCond: the data has no classes; put each class's footage in a folder of its own, or turn it off",
    );
  }
  const classes = classCond ? named : [];
  if (!parts.tokenizer) {
    if (codes) return { codes, classes };
    throw new InputError("a prior needs a tokenizer, or data that is already codes");
  }
  const tokenizer = requireCodes(parts.tokenizer);
  const { stride, codebooks } = tokenizer.spec;
  const ofCodes = codes && { width: codes.width * stride[2], height: codes.height * stride[1] };
  const size = preprocessing?.size ?? ofCodes ?? sizeFor(tokenizer);
  const [, height, width] = latentGrid(tokenizer.spec, size);
  return { codes: { height, width, codebooks }, classes, tokenizer, preprocessing: { ...preprocessing, size }, fps };
}

/** The latent frames that the tokenizer decodes at once. */
export function periodOf({ tokenizer }: { readonly tokenizer?: Tokenizer }): number {
  return tokenizer ? tokenizer.spec.window / tokenizer.spec.stride[0] : 1;
}

/** The tokenizer and the size of frames, which a prior of plain codes lacks. */
export function requireFootage({ tokenizer, preprocessing }: Domain): {
  tokenizer: DiscreteTokenizer;
  size: PredictorInput["size"];
} {
  if (tokenizer && preprocessing) return { tokenizer, size: preprocessing.size };
  throw new InputError(
    "the prior was trained on plain codes, so it neither reads nor makes frames; sample .npy codes with no opening, or train it with their tokenizer",
  );
}
