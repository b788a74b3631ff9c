import { parseSettings, type TaskOptions } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import { compile } from "@reverie/tensor";
import { type Recipe, TrainingSettings, type TrainingSettingsInput } from "@reverie/train";
import { samplesInRun } from "@reverie/train/node";
import type { CodeBatch, Prior } from "../prior.js";
import type { CodeFile } from "./codes.js";
import { baselineBits, collect, modelBits, scoringBatch } from "./evaluate.js";
import { codeWindows } from "./windows.js";

/** Batches that validation scores, and that its baselines are fitted on. */
const VALIDATION_BATCHES = 4;
const FITTING_BATCHES = 8;
const PREVIEW_CLIPS = 4;

export interface PriorRecipeOptions extends TaskOptions {
  readonly training?: TrainingSettingsInput;
  /** The run's steps, if known: no more footage is encoded than they will draw. */
  readonly steps?: number;
  /** Seconds that encoding the footage may take. What fits is taken from across all of it. */
  readonly budgetSeconds?: number;
}

export interface SharedRecipe
  extends Pick<Recipe<CodeBatch>, "model" | "settings" | "identity" | "batches" | "validation"> {
  /** A few held-out windows, for previews. */
  readonly shown: CodeBatch;
}

/** The parts of a recipe that are the same for every prior. Footage is encoded once, and its codes are cached. */
export async function priorRecipe(
  prior: Prior,
  data: Dataset | CodeFile,
  options: PriorRecipeOptions = {},
): Promise<SharedRecipe> {
  const settings = parseSettings(TrainingSettings, options.training ?? {}, "training");
  const windows = await codeWindows(prior, data);
  const size = scoringBatch(prior);
  const heldOut = await collect(windows.sweep("val", size, size * VALIDATION_BATCHES), "encoding", options);
  const fitting = await collect(windows.sweep("train", size, size * FITTING_BATCHES), "fitting baselines", options);
  const { frequencies, repeat } = await baselineBits(prior, fitting, heldOut);
  const ofRepeating = prior.grid[0] > 1 ? { "repeating the previous code": repeat } : undefined;
  const [shown] = await collect(
    windows.sweep("val", PREVIEW_CLIPS, Math.min(size, PREVIEW_CLIPS)),
    "encoding",
    options,
  );
  const score = compile((batch: CodeBatch) => prior.surprise(batch), { weights: "changing" });

  return {
    model: prior,
    settings,
    identity: { model: prior.config, tokenizer: await prior.domain.tokenizer?.identity(), data: data.fingerprint },
    batches: await windows.training({ ...options, windows: samplesInRun(settings, options) }),
    validation: {
      metric: "bitsPerCode",
      baselines: { bitsPerCode: { "code frequencies": frequencies, ...ofRepeating } },
      run: async () => ({ bitsPerCode: await modelBits(prior, score, heldOut) }),
    },
    shown,
  };
}
