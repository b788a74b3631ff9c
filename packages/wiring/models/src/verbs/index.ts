// Only schemas are loaded here. Each verb imports what does the work when it runs, so that help stays quick.
import type { Command } from "@reverie/command";
import type { z } from "zod";
import { codingCommands } from "./coding.js";
import { evalCommand } from "./eval.js";
import { ownTokenizer, precision } from "./options.js";
import { type SampleDefinition, sampleCommand } from "./sample.js";
import { type TrainAliases, trainCommand, trainPredictorCommand } from "./train.js";

export { requireReplaceable } from "../replace.js";
export * as flags from "./options.js";
export { pictureVerbs } from "./pictures.js";
export { withProfile } from "./profile.js";
export { type ModelRunner, modelRunner } from "./runner.js";
export { LIGHTNING_ALIASES, noteOutcome, trainSoundCommand, trainSoundPriorCommand } from "./train.js";
export { evalCommand, sampleCommand, trainCommand };

/** train, eval, encode, decode and reconstruct, for a kind in the table of tokenizers. */
export function tokenizerVerbs(
  kind: string,
  own: { readonly trainAliases?: TrainAliases } = {},
): Record<string, Command> {
  return {
    train: trainCommand(kind, own.trainAliases),
    eval: evalCommand(kind),
    ...codingCommands(kind),
  };
}

/** train, sample and eval, for a kind in the table of predictors. */
export function predictorVerbs(
  kind: string,
  own: {
    readonly trainAliases?: TrainAliases<"tokenizer">;
    readonly sample?: SampleDefinition;
    readonly eval?: z.ZodRawShape;
  } = {},
): Record<string, Command> {
  return {
    train: trainPredictorCommand(kind, own.trainAliases),
    sample: sampleCommand(kind, {
      ...own.sample,
      options: { ...own.sample?.options, precision, tokenizer: ownTokenizer },
    }),
    eval: evalCommand(kind, { ...own.eval, precision, tokenizer: ownTokenizer }),
  };
}
