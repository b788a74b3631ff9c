import { group } from "@reverie/command";
import { LIGHTNING_ALIASES, predictorVerbs } from "@reverie/models/verbs";
import { z } from "zod";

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
    sample: {
      options: {
        class: z
          .string()
          .optional()
          .describe("Class to draw, for a model that has classes")
          .meta({ placeholder: "NAME" }),
        temperature: z.number().nonnegative().optional().describe("Lower is steadier; 0 takes the likeliest code"),
        topK: z.int().positive().optional().describe("Draw from only this many of the likeliest codes"),
        topP: z
          .number()
          .positive()
          .max(1)
          .optional()
          .describe("Draw from the likeliest codes that hold this probability"),
      },
      aliases: { ckpt: "model", n: "count" },
    },
  }),
});
