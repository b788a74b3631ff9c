import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { locationIn, type ModelConfig, type ModelFolder, saveModelFolder, weightsOf } from "@reverie/checkpoint";
import { requireCodes, type Tokenizer } from "@reverie/contracts";
import { variablesOf } from "@reverie/tensor";
import { z } from "zod";
import { CodeFrame, Preprocessing, type PriorParts } from "./domain.js";
import type { Prior } from "./prior.js";

const Stored = z.object({
  preprocessing: Preprocessing.optional(),
  extras: z.object({
    classes: z.array(z.string()),
    fps: z.number().positive().optional(),
    /** The identity of the tokenizer, or else what the codes are. */
    tokenizer: z.string().optional(),
    codes: CodeFrame.optional(),
  }),
});

export interface LoadOptions extends TaskOptions {
  /** The one that the prior was trained with. A model folder keeps it in `tokenizer/`. */
  readonly tokenizer?: Tokenizer;
}

/** Writes a model folder, with the tokenizer in `tokenizer/` if it can be saved. */
export async function savePrior(
  prior: Prior,
  folder: string,
  config: Pick<ModelConfig, "kind" | "settings" | "step">,
): Promise<void> {
  const { tokenizer, preprocessing, classes, fps, codes } = prior.domain;
  const extras = { classes, fps, tokenizer: await tokenizer?.identity(), codes: tokenizer ? undefined : codes };
  await tokenizer?.save?.(locationIn(folder, "tokenizer"));
  await saveModelFolder(folder, { ...config, preprocessing, extras }, weightsOf(variablesOf(prior)));
}

/** What a saved prior was built for. Any tokenizer but its own is refused. */
export async function savedParts({ location, config }: ModelFolder, { tokenizer }: LoadOptions): Promise<PriorParts> {
  const { preprocessing, extras } = parseSettings(Stored, config, locationIn(location, "config.json"));
  await requireOwnTokenizer(location, extras.tokenizer, tokenizer && requireCodes(tokenizer));
  return { tokenizer, data: { ...extras, preprocessing } };
}

/** `saved` is the identity of the tokenizer that the model at `location` was trained with. */
export async function requireOwnTokenizer(location: string, saved?: string, tokenizer?: Tokenizer): Promise<void> {
  const identity = await tokenizer?.identity();
  if (identity === saved) return;
  const [needed, given] = [saved, identity].map((name) => (name ? `the tokenizer ${name}` : "no tokenizer"));
  const remedy = saved ? "pass that one, which its tokenizer/ folder holds if it could be saved" : "pass none";
  throw new InputError(`${location}: the prior was trained with ${needed}, but got ${given}; ${remedy}`);
}
