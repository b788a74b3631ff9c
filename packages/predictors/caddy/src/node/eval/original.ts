import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { readSettings } from "@reverie/base/node";
import { z } from "zod";
import { ORIGINAL_RESIZING, OriginalCrop } from "../../original.js";

const Data = z.object({ data_root: z.string(), crop: OriginalCrop });

const EvaluationConfig = z.object({
  logging: z.object({ run_name: z.string(), output_root: z.string() }),
  reference_data: Data,
  generated_data: Data,
  evaluation: z.object({ evaluator: z.string() }),
});

/** The original's second YAML file, as the options of a comparison. Its reference folder is all test clips. */
export async function readEvaluationConfig(path: string) {
  const { value, source } = await readSettings(path);
  const { logging, reference_data: real, generated_data, evaluation } = parseSettings(EvaluationConfig, value, source);
  return {
    ...ORIGINAL_RESIZING,
    data: real.data_root,
    crop: real.crop,
    fractions: [0, 0, 1] as const,
    generated: generated_data.data_root,
    out: join(logging.output_root, logging.run_name),
    positions: evaluation.evaluator.endsWith("_breakout") ? ("breakout" as const) : ("auto" as const),
  };
}
