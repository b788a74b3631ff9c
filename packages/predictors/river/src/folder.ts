import { InputError, parseSettings } from "@reverie/base";
import {
  type Arrays,
  locationIn,
  type ModelConfig,
  type ModelFolder,
  saveModelFolder,
  weightsOf,
} from "@reverie/checkpoint";
import { type LoadOptions, Preprocessing, requireOwnTokenizer } from "@reverie/priors";
import { variablesOf } from "@reverie/tensor";
import { z } from "zod";
import type { FlowModel, FlowParts } from "./model.js";

const Stored = z.object({
  preprocessing: Preprocessing,
  extras: z.object({ fps: z.number().positive().optional(), tokenizer: z.string() }),
});

export async function saveFlowModel(
  model: FlowModel,
  folder: string,
  config: Pick<ModelConfig, "kind" | "step" | "extras">,
  arrays: Arrays = new Map(),
): Promise<void> {
  const { tokenizer, preprocessing, fps } = model;
  const extras = { ...config.extras, fps, tokenizer: await tokenizer.identity() };
  await tokenizer.save?.(locationIn(folder, "tokenizer"));
  const stored = { ...config, settings: model.config, preprocessing, extras };
  await saveModelFolder(folder, stored, new Map([...weightsOf(variablesOf(model)), ...arrays]));
}

/** What a saved model was built for. Any tokenizer but its own is refused. */
export async function savedParts({ location, config }: ModelFolder, { tokenizer }: LoadOptions): Promise<FlowParts> {
  const { preprocessing, extras } = parseSettings(Stored, config, locationIn(location, "config.json"));
  if (!tokenizer) throw new InputError(`${location}: the model needs its tokenizer; pass the one in its tokenizer/`);
  await requireOwnTokenizer(location, extras.tokenizer, tokenizer);
  return { tokenizer, data: { preprocessing, fps: extras.fps } };
}
