import { group } from "@reverie/command";
import { flags, LIGHTNING_ALIASES, predictorVerbs } from "@reverie/models/verbs";

export const videogpt = group({
  summary: "Continue video with a transformer over a tokenizer's codes",
  commands: predictorVerbs("videogpt", {
    trainAliases: {
      data_path: "data",
      vqvae: "tokenizer",
      resolution: "size",
      batch_size: "batch",
      sequence_length: { set: "sequenceLength" },
      n_cond_frames: { set: "nCondFrames" },
      class_cond: { set: "classCond", takes: "nothing" },
      hidden_dim: { set: "hiddenDim" },
      heads: { set: "heads" },
      layers: { set: "layers" },
      dropout: { set: "dropout" },
      attn_type: { set: "attnType" },
      attn_dropout: { set: "attnDropout" },
      ...LIGHTNING_ALIASES,
    },
    sample: { options: flags.draw, aliases: { ckpt: "model", n: "count" } },
  }),
});
