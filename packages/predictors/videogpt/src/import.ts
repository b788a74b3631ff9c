import { InputError, parseSettings } from "@reverie/base";
import type { Checkpoint, WeightSource } from "@reverie/checkpoint";
import { requireCodes, type Tokenizer } from "@reverie/contracts";
import type { PriorParts } from "@reverie/priors";
import { z } from "zod";
import { VideoGptConfig } from "./config.js";

/** The tokenizer, and a causal mask that every layer stores. */
export const NOT_WEIGHTS = /^vqvae\.|\.attn\.attn\.mask$/;

const count = z.int().positive();
const Flags = z.object({
  hyper_parameters: z.object({
    args: z.object({
      resolution: count,
      sequence_length: count,
      hidden_dim: count,
      heads: count,
      layers: count,
      dropout: z.number(),
      attn_type: z.string(),
      attn_dropout: z.number(),
      n_cond_frames: z.int().default(0),
    }),
  }),
});

/** Whether a checkpoint is a prior of the original VideoGPT. */
export function detectVideoGpt({ weights }: WeightSource): boolean {
  return weights.has("attn_stack.right_shift.sos") && weights.has("fc_out.weight");
}

/** What builds the prior of an original's checkpoint. Its classes are named by number. */
export function importedParts(
  checkpoint: Checkpoint,
  tokenizer?: Tokenizer,
): { config: VideoGptConfig; parts: PriorParts } {
  const { location, data, weights } = checkpoint;
  if (!detectVideoGpt(checkpoint))
    throw new InputError(`${location}: not a VideoGPT prior; name the file that its training wrote`);
  if (!tokenizer)
    throw new InputError(
      `${location}: a prior needs its tokenizer; pass the one that VqVae.load reads from the same file`,
    );
  if (!data.hyper_parameters) {
    throw new InputError(
      `${location}: has weights but no hyper_parameters, so its heads are unknown; name the whole checkpoint`,
    );
  }
  const flags = parseSettings(Flags, data, location).hyper_parameters.args;
  const shapeOf = (name: string): readonly number[] | undefined => weights.get(name)?.shape;
  requireCodes(tokenizer, {
    vectors: true,
    codebooks: shapeOf("fc_out.weight")?.slice(0, 1),
    latentWidth: shapeOf("fc_in.weight")?.[1],
  });

  const { resolution } = flags;
  const classes = Array.from({ length: shapeOf("norm.w.weight")?.[1] ?? 0 }, (_, i) => String(i));
  const settings = {
    sequenceLength: flags.sequence_length,
    hiddenDim: flags.hidden_dim,
    heads: flags.heads,
    layers: flags.layers,
    dropout: flags.dropout,
    attnType: flags.attn_type,
    attnDropout: flags.attn_dropout,
    nCondFrames: flags.n_cond_frames,
    classCond: classes.length > 0,
  };
  const preprocessing = { size: { width: resolution, height: resolution }, filter: "bilinear-aliased" };
  return {
    config: parseSettings(VideoGptConfig, settings, location),
    parts: { tokenizer, data: { classes, preprocessing } },
  };
}
