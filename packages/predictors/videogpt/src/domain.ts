import { InputError } from "@reverie/base";
import { latentGrid, type PredictorInput, requireCodes, type Tokenizer } from "@reverie/contracts";
import { z } from "zod";
import type { VideoGptConfig } from "./config.js";
import type { Domain } from "./network/transformer.js";

const DEFAULT_SIDE = 64;

export const Preprocessing = z.looseObject({
  size: z.object({ width: z.int().positive(), height: z.int().positive() }),
});

/** What a prior is built for. A dataset, or a file from `readCodes`, fits as `data`. */
export interface VideoGptParts {
  readonly tokenizer?: Tokenizer;
  readonly data?: {
    /** Default: the size that the tokenizer was trained at, or else 64×64. */
    readonly preprocessing?: { readonly size: PredictorInput["size"] };
    readonly classes?: readonly string[];
    readonly fps?: number;
    /** For plain codes: the rows and columns of a latent frame, and the size of each codebook. */
    readonly codes?: { readonly height: number; readonly width: number; readonly codebooks: readonly number[] };
  };
}

export function sizeFor({ preprocessing }: Tokenizer): PredictorInput["size"] {
  return Preprocessing.safeParse(preprocessing).data?.size ?? { width: DEFAULT_SIDE, height: DEFAULT_SIDE };
}

export function domainOf(config: VideoGptConfig, { tokenizer, data = {} }: VideoGptParts): Domain {
  const { sequenceLength: frames, classCond, nCondFrames } = config;
  const classes = classCond ? (data.classes ?? []) : [];
  if (classCond && classes.length === 0) {
    throw new InputError(
      "classCond: the data has no classes; put each class's videos in a folder of its own, or turn it off",
    );
  }
  const { codes } = data;
  if (codes && nCondFrames > 0)
    throw new InputError("nCondFrames: plain codes have no frames; set it to 0, or train on video");
  if (!tokenizer) {
    if (codes) return { grid: [frames, codes.height, codes.width], codebooks: codes.codebooks, classes };
    throw new InputError("VideoGPT needs a tokenizer, or data that is already codes");
  }
  const { spec } = requireCodes(tokenizer);
  const ofCodes = codes && { width: codes.width * spec.stride[2], height: codes.height * spec.stride[1] };
  const size = data.preprocessing?.size ?? ofCodes ?? sizeFor(tokenizer);
  const of = tokenizer.vectors?.bind(tokenizer);
  const vectors = of && spec.latentWidth ? { width: spec.latentWidth, of } : undefined;
  return { grid: latentGrid(spec, { frames, ...size }), codebooks: spec.codebooks, vectors, classes, size };
}
