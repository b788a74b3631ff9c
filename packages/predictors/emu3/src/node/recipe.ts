import { createHash } from "node:crypto";
import type { TaskOptions } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import type { Preview, Recipe } from "@reverie/train";
import { samplesInRun } from "@reverie/train/node";
import type { Emu3 } from "../emu3.js";
import { emu3Loss, type TokenBatch } from "../loss.js";
import { holdOut } from "./bits.js";
import { type Captions, distinctCaptions } from "./captions.js";
import { cacheCodes } from "./codes.js";
import type { Emu3Preset } from "./presets.js";
import { mixedBatches, Sequences } from "./sequences.js";

/** Tokens that validation scores, and that a preview draws. */
const VALIDATION_TOKENS = 8192;
const PREVIEW = { tokens: 1024, samples: 8 };

interface RecipeOptions extends TaskOptions, Pick<Emu3Preset, "data" | "training"> {
  /** The run's steps, if known: no more footage is encoded than they will draw. */
  readonly steps?: number;
  readonly budgetSeconds?: number;
}

export async function emu3Recipe(
  model: Emu3,
  dataset: Dataset,
  captions: Captions,
  options: RecipeOptions,
): Promise<Recipe<TokenBatch> & { dispose(): Promise<void> }> {
  const { data, training } = options;
  const texts = distinctCaptions(captions, dataset.clips("train"));
  const length = new Sequences(model).rowLength(texts);
  const heldOut = await holdOut(model, dataset, captions, {
    ...options,
    split: "val",
    limit: Math.ceil(VALIDATION_TOKENS / length),
  });
  const limit = samplesInRun(training, options) ?? Number.MAX_SAFE_INTEGER;
  const batchOf = mixedBatches(
    model,
    await cacheCodes(model, dataset, { ...options, split: "train", limit }),
    captions,
    // A world is endless, so it cannot be learned by heart.
    dataset.endless ? { ...data, clutter: 0 } : data,
    length,
  );
  const shown = heldOut.clips
    .slice(0, Math.min(PREVIEW.samples, Math.ceil(PREVIEW.tokens / length)))
    .map(({ clip }) => captions.get(clip)?.[0] ?? "");
  const fingerprint = createHash("sha256").update(dataset.fingerprint).update(texts.join("\n")).digest("hex");

  return {
    title: "Emu3",
    model: model.network,
    settings: training,
    identity: { model: model.config, tokenizer: await model.tokenizer?.identity(), data: { ...data, fingerprint } },
    objectives: [
      {
        loss: (batch, { mode }) => emu3Loss(model.network, batch, mode),
        adamOnly: /embed_tokens|lm_head|repeat\.gain/,
      },
    ],
    batches: ({ key, batchSize }) => ({ batch: (n) => batchOf(key, n, batchSize) }),
    validation: {
      metric: "bitsPerCode",
      baselines: { bitsPerCode: heldOut.baselines },
      run: async () => ({ bitsPerCode: await heldOut.bits() }),
    },
    async preview({ key, signal }): Promise<Preview[]> {
      const title = shown.some(Boolean) ? `Samples of: ${shown.join("; ")}` : "Samples";
      return [{ title, video: await model.clip(shown, { key, signal }), columns: shown.length, fps: dataset.fps }];
    },
    save: (folder, step) => model.save(folder, { step }),
    dispose: heldOut.dispose,
  };
}
