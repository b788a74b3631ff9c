import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { count, data, footage, model, ranks, soundData, soundPart } from "./options.js";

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
export function evalCommand(kind: string, own: z.ZodRawShape = {}, of: "footage" | "sound" = "footage"): Command {
  const split = shared.split.describe("Split to score; a single recording's test split is its last tenth");
  const reading = of === "sound" ? { data: soundData, split, ...soundPart } : footage;
  return command({
    summary: `Score on held-out ${of}, beside trivial baselines`,
    options: z.strictObject({ ...shared, ...own, ...reading }),
    aliases: { ckpt: "model", data_path: "data" },
    async run(options, context) {
      const { evaluateModel } = await import("../evaluate.js");
      return evaluateModel(options.model, { ...options, ...context, kind });
    },
  });
}
