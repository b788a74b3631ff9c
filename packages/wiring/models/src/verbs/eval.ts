import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { count, data, footage, model, ranks } from "./options.js";

const shared = {
  model,
  data,
  split: z
    .enum(["train", "val", "test"])
    .default("test")
    .describe("Split to score; a single video's test split is its last tenth"),
  limit: count.optional().describe("Score at most this many windows, spread evenly"),
  ranks,
};

/** The values of the model's `own` flags reach its kind's `evaluate` under the same names. */
export function evalCommand(kind: string, own: z.ZodRawShape = {}): Command {
  return command({
    summary: "Score on held-out footage, beside trivial baselines",
    options: z.strictObject({ ...shared, ...own, ...footage }),
    aliases: { ckpt: "model", data_path: "data" },
    async run(options, context) {
      const { evaluateModel } = await import("../evaluate.js");
      return evaluateModel(options.model, { ...options, ...context, kind });
    },
  });
}
