import type { SoundDataset } from "@reverie/datasets";
import { compile, gradients, parametersOf, stack } from "@reverie/tensor";
import type { Plot } from "@reverie/train";
import { samplesPerCode } from "../../config.js";
import { type LossSettings, type SpeechBatch, speechLoss } from "../../loss.js";
import type { SpeechVqVae } from "../../speech.js";
import { batchOf } from "../batches.js";
import { USUAL_WINDOW } from "../presets.js";

const WINDOWS = 4;

/** The mean and largest size of the loss's gradient in each layer's weights, on a few training windows. */
export async function plotGradients(model: SpeechVqVae, data: SoundDataset, settings: LossSettings): Promise<Plot> {
  const weights = [...parametersOf(model.network)].filter(([name]) => name.endsWith(".weight"));
  const measure = compile(
    (batch: SpeechBatch) => {
      const found = gradients(
        speechLoss(model, batch, settings).loss,
        weights.map(([, weight]) => weight),
      );
      return stack(
        found.flatMap((gradient) => [gradient.abs().mean(), gradient.abs().max()]),
        0,
      );
    },
    { weights: "changing" },
  );
  const windows = data.windows("train", { samples: USUAL_WINDOW * samplesPerCode(model.config), limit: WINDOWS });
  const sizes = await (await measure(batchOf(model, windows, USUAL_WINDOW)).finally(measure.dispose)).floats();
  return {
    title: "Size of the gradient in each layer",
    log: true,
    categories: weights.map(([name]) => name.replace(/\.weight$|stack\.units\.|layers\./g, "")),
    series: ["mean", "largest"].map((name, i) => ({
      name,
      style: "dots",
      points: weights.map((_, x) => [x, sizes[2 * x + i]]),
    })),
  };
}
