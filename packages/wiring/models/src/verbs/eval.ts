import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { count, data, footage, model, ownTokenizer, precision } from "./options.js";

const EvalOptions = z.strictObject({
  model,
  data,
  split: z
    .enum(["train", "val", "test"])
    .default("test")
    .describe("Split to score; a single video's test split is its last tenth"),
  limit: count.optional().describe("Score at most this many windows, spread evenly"),
  ...footage,
});

export function evalCommand(kind: string, role: "tokenizer" | "predictor"): Command {
  return command({
    summary: "Score on held-out footage, beside trivial baselines",
    options: role === "predictor" ? EvalOptions.extend({ precision, tokenizer: ownTokenizer }) : EvalOptions,
    aliases: { ckpt: "model", data_path: "data" },
    async run(options, context) {
      const { evaluateModel } = await import("../evaluate.js");
      return evaluateModel(options.model, { ...options, ...context, kind });
    },
  });
}
