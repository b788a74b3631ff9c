import { InputError } from "@reverie/base";
import { assertTokenizer } from "./check.js";
import {
  type DiscreteTokenizer,
  type Extent,
  hasCodes,
  hasLatents,
  type LatentTokenizer,
  type Tokenizer,
  type TokenizerSpec,
} from "./tokenizer.js";

export interface ClipSize {
  /** Default: one window. */
  readonly frames?: number;
  readonly width: number;
  readonly height: number;
}

/** The positive multiples of `step` on either side of `length`, or `length` itself if it is one. */
function multiplesAround(length: number, step: number): [number, number] {
  return [Math.max(1, Math.floor(length / step)) * step, Math.max(1, Math.ceil(length / step)) * step];
}

const either = (choices: readonly (string | number)[]): string => [...new Set(choices)].join(" or ");

/** The latent grid of a clip. A size that the tokenizer does not divide is refused, with the nearest that it does. */
export function latentGrid({ stride, window }: TokenizerSpec, { frames = window, height, width }: ClipSize): Extent {
  if (height % stride[1] !== 0 || width % stride[2] !== 0) {
    const heights = multiplesAround(height, stride[1]);
    const sizes = multiplesAround(width, stride[2]).map((valid, i) => `${valid}x${heights[i]}`);
    const cause = `the tokenizer's stride of ${stride[2]}x${stride[1]} pixels does not divide ${width}x${height}`;
    throw new InputError(`${cause}; use size ${either(sizes)}`);
  }
  if (frames % window !== 0) {
    const cause = `the tokenizer's window of ${window} frames does not divide ${frames} frames`;
    throw new InputError(`${cause}; use ${either(multiplesAround(frames, window))}`);
  }
  return [frames / stride[0], height / stride[1], width / stride[2]];
}

/** What a predictor asks of a tokenizer. A field that is left out may be anything. */
export interface TokenizerNeeds extends Partial<TokenizerSpec> {
  /** Names the predictor in messages. Default "the prior". */
  readonly by?: string;
  readonly timeStride?: number;
  /** Whether it reads the codes' vectors. */
  readonly vectors?: boolean;
}

function requireFit(tokenizer: Tokenizer, needs: TokenizerNeeds): void {
  const { spec } = tokenizer;
  const comparisons = [
    ["codebooks of size", needs.codebooks?.join(", "), spec.codebooks?.join(", ")],
    ["latents of width", needs.latentWidth, spec.latentWidth],
    ["stride", needs.stride?.join("x"), spec.stride.join("x")],
    ["time stride", needs.timeStride, spec.stride[0]],
    ["windows of length", needs.window, spec.window],
  ];
  const faults = comparisons
    .filter(([, needed, found]) => needed !== undefined && needed !== found)
    .map(([what, needed, found]) => `${what} ${needed}, but the tokenizer has ${found ?? "none"}`);
  if (needs.vectors && !tokenizer.vectors) faults.push("the codes' vectors, but the tokenizer has none");
  if (faults.length > 0) throw misfit(needs, faults.join(", and "), "one that fits, such as that it was trained with");
}

function misfit({ by = "the prior" }: TokenizerNeeds, fault: string, remedy: string): InputError {
  return new InputError(`${by} expects ${fault}; use ${remedy}`);
}

/** The tokenizer, if it gives codes and meets `needs`. */
export function requireCodes(tokenizer: unknown, needs: TokenizerNeeds = {}): DiscreteTokenizer {
  assertTokenizer(tokenizer);
  if (!hasCodes(tokenizer)) throw misfit(needs, "codes, but the tokenizer has only latents", "one with a codebook");
  requireFit(tokenizer, needs);
  return tokenizer;
}

/** The tokenizer, if it gives latents and meets `needs`. */
export function requireLatents(tokenizer: unknown, needs: TokenizerNeeds = {}): LatentTokenizer {
  assertTokenizer(tokenizer);
  if (!hasLatents(tokenizer))
    throw misfit(needs, "latents, but the tokenizer has only codes", "one with encodeLatents");
  requireFit(tokenizer, needs);
  return tokenizer;
}
