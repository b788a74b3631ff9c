import { mapOverRanks, mean } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import { Backdrop } from "@reverie/nn";
import { compile, concat, type Tensor } from "@reverie/tensor";
import type { TextToVideo } from "../model.js";
import { Tracker } from "../network/tracker.js";
import { meaningOf } from "./captions.js";
import { type Captioned, randomFrames } from "./data.js";
import type { ScoreOptions } from "./scores.js";

/** Clips made of each of two captions, to compare with one true clip. */
const TRIES = 8;

/**
 * For footage that has no checker: how often a true clip is nearer to the samples of its own caption than to those of
 * another, which a model that ignores the text does half of the time. Also the distance to the nearest of its own.
 * Clips are compared by the tracker's views, which have no weights. Pixels would say little but where things are.
 */
export async function matchClips(
  model: TextToVideo,
  dataset: Dataset,
  pairs: readonly Captioned[],
  { key, signal, onProgress }: ScoreOptions,
): Promise<{ ownCaption: number; distance: number }> {
  const { config, language } = model;
  const backdrop = new Backdrop(config.size);
  await backdrop.fit(await randomFrames(dataset, dataset.clips("train"), key));
  const tracker = new Tracker({ ...config, network: { kind: "sprite", width: 1, share: 0.375 } }, backdrop, key);
  /** The distance to the nearest sample of each caption. */
  const compare = compile((truth: Tensor, samples: Tensor) => {
    const views = tracker.views(concat([truth, samples], 0));
    const gaps = views.map((view) =>
      view
        .slice(0, 1)
        .sub(view.slice(0, 0, 1))
        .square()
        .mean(1)
        .sqrt(),
    );
    return gaps
      .reduce((a, b) => a.add(b))
      .reshape([2, TRIES])
      .min(1);
  });
  const gaps = await mapOverRanks(pairs, async ({ clip, caption }, i) => {
    signal?.throwIfAborted();
    onProgress?.({ task: "scoring", done: i, total: pairs.length });
    const others = language.examples.filter((example) => meaningOf(example) !== meaningOf(caption));
    const other = others[key.fold("others").fold(i).random().integer(others.length)] ?? caption;
    const { video } = await dataset.read([{ clip, start: 0 }], { frames: config.frames });
    const samples = await model.generate([caption, other], { key: key.fold(i), count: TRIES });
    const [own, foreign] = await (await compare(video, samples)).floats();
    return { own, foreign };
  }).finally(() => compare.dispose());
  return {
    ownCaption: mean(gaps.map(({ own, foreign }) => (1 + Math.sign(foreign - own)) / 2)),
    distance: mean(gaps.map(({ own }) => own)),
  };
}
