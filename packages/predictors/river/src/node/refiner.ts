import { InputError, mean, mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { openCheckpoint } from "@reverie/checkpoint";
import { type LatentTokenizer, requireLatents } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import { psnr } from "@reverie/metrics";
import { I3d } from "@reverie/metrics/node";
import { mse, resizeBilinear } from "@reverie/nn";
import type { PriorTrainOptions } from "@reverie/priors/node";
import { compile, randomKey, type Tensor } from "@reverie/tensor";
import { preparationSeconds } from "@reverie/tokenize";
import { changesOf, type Recipe, TrainingSettings, type TrainResult } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { z } from "zod";
import { decodeFrames, encodeFrames, still } from "../latents.js";
import { RefinerConfig } from "../refiner/network.js";
import { Refiner } from "../refiner/refiner.js";
import { openLatentData } from "./run.js";

const REFINER_PRESETS: URL = new URL("../../presets/refiner/", import.meta.url);

const I3D_SIDE = 224;
/** I3D's fewest frames, and the one before them. */
const I3D_CLIP = 10;
const VALIDATION_PAIRS = 32;
const PREVIEW_PAIRS = 6;
/** The batch that the original states its rate for. */
const BASE_BATCH = 256;

export const RefinerPreset = RefinerConfig.safeExtend({
  sequenceLength: z.int().min(2).default(17).describe("Frames of a training clip; all but the first are refined"),
  pixelLoss: z.enum(["mse", "l1"]).default("mse").describe("How pixels are compared"),
  i3d: z.string().optional().describe("I3D's weights, for a loss on the clip's features"),
  i3dWeight: z.number().nonnegative().default(0.1).describe("Weight of that loss"),
  baseRate: z.number().positive().optional().describe("The rate for a batch of 256, in place of training.rate"),
  training: TrainingSettings.prefault({}),
}).refine(({ i3d, sequenceLength }) => i3d === undefined || sequenceLength >= I3D_CLIP, {
  path: ["sequenceLength"],
  message: `I3D needs clips of ${I3D_CLIP} frames or more; raise it`,
});
type RefinerPreset = z.output<typeof RefinerPreset>;

/** Each [B·(T − 1), 3, H, W]. */
interface Pairs {
  readonly previous: Tensor;
  readonly target: Tensor;
  /** The target after a trip through the tokenizer. */
  readonly decoded: Tensor;
}

async function refinerRecipe(
  model: Refiner,
  tokenizer: LatentTokenizer,
  dataset: Dataset,
  preset: RefinerPreset,
): Promise<Recipe<Pairs>> {
  const { sequenceLength, pixelLoss, i3dWeight, baseRate, training } = preset;
  const i3d = preset.i3d === undefined ? undefined : await I3d.load(await openCheckpoint(preset.i3d));
  const flat = (video: Tensor): Tensor => video.rearrange("b c t h w -> (b t) c h w");
  const split = compile((video: Tensor) => ({
    previous: flat(video.slice(2, 0, -1)),
    target: flat(video.slice(2, 1)),
  }));
  const pairsOf = async (video: Tensor): Promise<Pairs> => {
    const { previous, target } = await split(video);
    return { previous, target, decoded: await decodeFrames(tokenizer, await encodeFrames(tokenizer, target)) };
  };
  const heldOut: Pairs[] = [];
  for await (const { video } of dataset.windows("val", {
    frames: 2,
    batchSize: PREVIEW_PAIRS,
    limit: VALIDATION_PAIRS,
  })) {
    heldOut.push(await pairsOf(video));
  }
  const score = async (show: (pairs: Pairs) => Tensor | Promise<Tensor>): Promise<number> => {
    const scores: number[] = [];
    for (const pairs of heldOut) scores.push(...(await psnr(await show(pairs), pairs.target)));
    return mean(scores);
  };
  const unrefined = await score(({ decoded }) => decoded);
  const refined = ({ previous, decoded }: Pairs): Promise<Tensor> => model.refine(previous, decoded);

  const loss = ({ previous, target, decoded }: Pairs): { loss: Tensor; metrics?: Record<string, Tensor> } => {
    const output = model.forward(previous, decoded);
    const pixels = pixelLoss === "l1" ? output.sub(target).abs().mean() : mse(output, target);
    if (!i3d) return { loss: pixels };
    const [made, real] = [output, target].map((frames) =>
      i3d.features(
        resizeBilinear(frames.rearrange("(b t) c h w -> b c t h w", { t: sequenceLength - 1 }), I3D_SIDE, I3D_SIDE),
      ),
    );
    const features = mse(made, real);
    return { loss: pixels.add(features.mul(i3dWeight)), metrics: { pixels, features } };
  };

  return {
    title: "RIVER's refiner",
    model,
    settings: {
      ...training,
      rate: baseRate ? (baseRate * training.batch * training.accumulate) / BASE_BATCH : training.rate,
    },
    identity: {
      model: model.config,
      loss: { sequenceLength, pixelLoss, i3dWeight: i3d && i3dWeight },
      tokenizer: await tokenizer.identity(),
      data: dataset.fingerprint,
    },
    objectives: [{ loss, adamOnly: /^(head|tail)\.|conv_du/ }],
    batches(context) {
      const loader = dataset.loader({ ...context, frames: sequenceLength });
      return { batch: async (n) => pairsOf((await loader.batch(n)).video), dispose: () => loader.dispose() };
    },
    validation: {
      metric: "psnr",
      goal: "max",
      baselines: { psnr: { unrefined } },
      run: async () => ({ psnr: await score(refined), unrefined }),
    },
    async preview() {
      const [shown] = heldOut;
      const rows = await Promise.all(
        [shown.target, shown.decoded, await refined(shown)].map((row) => tensorToClips(still(row))),
      );
      return [{ title: "Held-out frames, as decoded, and as refined", video: rows.flat(), columns: rows[0].length }];
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}

/** Trains a refiner of one tokenizer's frames, into the run folder `out`. */
export async function trainRefiner(
  given: PriorTrainOptions<Refiner>,
): Promise<TrainResult & { readonly model: Refiner }> {
  const { init, startedAt = Date.now() } = given;
  const options = { ...given, startedAt };
  await checkRun(options);
  if (!options.tokenizer)
    throw new InputError("a refiner learns to repair one tokenizer's frames; name it with --tokenizer");
  const by = "the refiner";
  const tokenizer = requireLatents(options.tokenizer, { by, timeStride: 1 });
  const named = await readPreset(REFINER_PRESETS, options.config ?? "tiny");
  const { value, source } = mergeSettings(named, { value: init?.config ?? {}, source: "--init" }, changesOf(options));
  const preset = parseSettings(RefinerPreset, value, source);
  const { sequenceLength: frames, pixelLoss, i3d, i3dWeight, baseRate, training, ...settings } = preset;
  const budgetSeconds = preparationSeconds({ ...options, init: undefined });
  const dataset = await openLatentData(options.data, { ...options, budgetSeconds, tokenizer, frames, by });
  try {
    const model = new Refiner(settings, randomKey(options.seed ?? 0).fold("weights"));
    model.preprocessing = { ...dataset.preprocessing };
    return { ...(await train(await refinerRecipe(model, tokenizer, dataset, preset), options)), model };
  } finally {
    await dataset.dispose();
  }
}
