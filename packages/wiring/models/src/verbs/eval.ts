import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { data, footage, limit, model, ranks, soundData, soundPart, split } from "./options.js";

/** The values of the model's `own` flags reach its kind's `evaluate` under the same names. */
export function evalCommand(kind: string, own: z.ZodRawShape = {}, of: "footage" | "sound" = "footage"): Command {
  const ofRecordings = "Split to score; a single recording's test split is its last tenth";
  const reading = of === "sound" ? { data: soundData, split: split.describe(ofRecordings), ...soundPart } : footage;
  return command({
    summary: `Score on held-out ${of}, beside trivial baselines`,
    options: z.strictObject({ model, data, split, limit, ranks, ...own, ...reading }),
    aliases: { ckpt: "model", data_path: "data" },
    async run(options, context) {
      const { evaluateModel } = await import("../evaluate.js");
      return evaluateModel(options.model, { ...options, ...context, kind });
    },
  });
}
