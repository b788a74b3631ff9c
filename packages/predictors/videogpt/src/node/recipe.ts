import { parseSettings, type TaskOptions } from "@reverie/base";
import { decodeVideo } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import { compile, type Key } from "@reverie/tensor";
import { type Preview, type Recipe, TrainingSettings, type TrainingSettingsInput } from "@reverie/train";
import { type CodeBatch, surprise, videoGptLoss } from "../loss.js";
import type { VideoGpt } from "../model.js";
import { slidingOf } from "../windows.js";
import type { CodeFile } from "./codes.js";
import { baselineBits, collect, modelBits, scoringBatch } from "./evaluate.js";
import { codeWindows } from "./windows.js";

/** Batches that validation scores, and that its baselines are fitted on. */
const VALIDATION_BATCHES = 4;
const FITTING_BATCHES = 8;
const PREVIEW_CLIPS = 4;
const PREVIEW_FRAMES = 16;
/** Tables, norms and output layers. */
const ADAM_ONLY = /embedding|pos_embd|fc_out|norm\.|neighbours\.(place|repeat)|resnet\.stem/;

export interface VideoGptRecipeOptions extends TaskOptions {
  readonly training?: TrainingSettingsInput;
  /** The run's steps, if known: no more footage is encoded than they will draw. */
  readonly steps?: number;
  /** Seconds that encoding the footage may take. What fits is taken from across all of it. */
  readonly budgetSeconds?: number;
}

/** Trains a prior on footage, whose codes are computed once and cached, or on a file of codes. */
export async function videoGptRecipe(
  prior: VideoGpt,
  data: Dataset | CodeFile,
  options: VideoGptRecipeOptions = {},
): Promise<Recipe<CodeBatch>> {
  const settings = parseSettings(TrainingSettings, options.training ?? {}, "training");
  const { budgetSeconds, steps = budgetSeconds === undefined ? settings.steps : undefined } = options;
  const windows = await codeWindows(prior, data);
  const size = scoringBatch(prior);
  const heldOut = await collect(windows.sweep("val", size, size * VALIDATION_BATCHES), "encoding", options);
  const fitting = await collect(windows.sweep("train", size, size * FITTING_BATCHES), "fitting baselines", options);
  const { frequencies, repeat } = await baselineBits(prior, fitting, heldOut);
  const [shown] = await collect(
    windows.sweep("val", PREVIEW_CLIPS, Math.min(size, PREVIEW_CLIPS)),
    "encoding",
    options,
  );
  const batches = await windows.training({
    ...options,
    windows: steps && steps * settings.batch * settings.accumulate,
  });
  const score = compile((batch: CodeBatch) => surprise(prior, batch), { weights: "changing" });

  return {
    title: "VideoGPT",
    model: prior,
    settings,
    identity: { model: prior.config, tokenizer: await prior.tokenizer?.identity(), data: data.fingerprint },
    objectives: [{ loss: (batch, { mode }) => videoGptLoss(prior, batch, mode), adamOnly: ADAM_ONLY }],
    batches,
    save: (folder, step) => prior.save(folder, { step }),
    validation: {
      metric: "bitsPerCode",
      baselines: { bitsPerCode: { "code frequencies": frequencies, "repeating the previous code": repeat } },
      run: async () => ({ bitsPerCode: await modelBits(prior, score, heldOut) }),
    },
    preview: (context) => continuations(prior, shown, context),
  };
}

async function continuations(
  prior: VideoGpt,
  batch: CodeBatch,
  context: { key: Key; signal?: AbortSignal },
): Promise<Preview[]> {
  const { tokenizer, grid, config } = prior;
  if (!tokenizer) return [];
  const { context: known, advance } = slidingOf(prior, tokenizer.spec);
  const { codes, labels, given } = batch;
  const slides = Math.max(0, Math.ceil((PREVIEW_FRAMES - config.sequenceLength) / tokenizer.spec.window));
  const sampled = await prior.sample({
    key: context.key,
    signal: context.signal,
    prefix: known > 0 ? codes.slice(1, 0, known) : undefined,
    count: known > 0 || given ? 1 : codes.shape[0],
    frames: grid[0] - known + (given || known === 0 ? 0 : slides * advance),
    class: labels && [...(await labels.ints())],
    given,
  });
  const title = `Held-out openings of ${known * tokenizer.spec.stride[0]} frames, continued`;
  return [{ title, video: await decodeVideo(tokenizer, sampled), columns: PREVIEW_CLIPS, fps: prior.input.fps }];
}
