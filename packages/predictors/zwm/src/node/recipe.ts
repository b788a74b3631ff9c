import type { Dataset } from "@reverie/datasets";
import { compile, concat, type Key, stack } from "@reverie/tensor";
import type { Preview, Recipe } from "@reverie/train";
import { usualGap } from "../config.js";
import { drawVisible, reveal, zwmLoss } from "../loss.js";
import { hiddenMask } from "../network/network.js";
import { patchesToVideo } from "../pixels.js";
import type { Zwm } from "../zwm.js";
import { factualScorer } from "./factual.js";
import { cutPairs, type PairBatch, pairBatch } from "./pairs.js";
import type { ZwmPreset } from "./presets.js";

const VALIDATION_PIXELS = 2 ** 18;
const PREVIEW_PAIRS = 6;
/** The layers that meet pixels, positions or shifts. */
const ADAM_ONLY = /embedding|_head\.|^(matching|share)\.|^leader\.(trust|gain|offset)/;

export function zwmRecipe(
  model: Zwm,
  dataset: Dataset,
  { data, training }: Pick<ZwmPreset, "data" | "training">,
): Recipe<PairBatch> & { dispose(): Promise<void> } {
  const { config, network } = model;
  const { size, filter, shake, clutter, bars, ...augment } = data;
  // A world moves its own camera, by a rule that is there to be learned.
  const disturbances = dataset.endless ? {} : { shake, clutter, bars };
  const scorer = factualScorer(model, { weights: "changing" });
  const panels = compile(
    (batch: PairBatch, key: Key) => {
      const pair = cutPairs(batch, config);
      const visible = drawVisible(pair, config, key);
      const hidden = hiddenMask(visible, pair.first.shape[1]).rearrange("b n -> b n 1");
      const shown = pair.second.sub(pair.second.mul(hidden));
      const filled = network.predict(reveal(pair, visible)).mul(hidden).add(shown);
      return patchesToVideo(stack([pair.first, shown, filled, pair.second], 1), config);
    },
    { weights: "changing" },
  );

  return {
    title: "ZWM",
    model: network,
    settings: training,
    identity: { model: config, data: { ...data, fingerprint: dataset.fingerprint } },
    batches({ key, batchSize }) {
      const [leastSkip, skip] = config.gap.map((gap) => gap - 1);
      const loader = dataset.loader({ key, batchSize, frames: 2, leastSkip, skip, augment });
      return { batch: async (n) => pairBatch(await loader.batch(n)), dispose: () => loader.dispose() };
    },
    objectives: [
      {
        loss(batch, { key }) {
          const pair = cutPairs(batch, config, { key: key.fold("crop"), ...disturbances });
          return { loss: zwmLoss(model, pair, drawVisible(pair, config, key.fold("mask"))) };
        },
        adamOnly: ADAM_ONLY,
      },
    ],
    validation: {
      metric: "errorOverCopy",
      baselines: { errorOverCopy: { "copying the first frame": 1 } },
      async run({ batchSize }) {
        const limit = Math.ceil(VALIDATION_PIXELS / config.resolution ** 2);
        const { error, ratio } = await scorer.score(dataset, { split: "val", limit, batchSize });
        return { error, errorOverCopy: ratio };
      },
    },
    async preview({ key, batchSize }): Promise<Preview[]> {
      const limit = Math.min(PREVIEW_PAIRS, batchSize);
      const rows = [];
      for await (const batch of dataset.windows("val", { frames: 2, skip: usualGap(config) - 1, batchSize, limit })) {
        rows.push(await panels(pairBatch(batch), key));
      }
      const video = concat(rows, 0).rearrange("b c t h w -> (b t) c 1 h w");
      return [{ title: "First frame, what is shown of the second, prediction, truth", video, columns: 4 }];
    },
    save: (folder, step) => model.save(folder, { step }),
    async dispose() {
      await scorer.dispose();
      await panels.dispose();
    },
  };
}
