// What each kind of model is made to do, on whichever executor is configured.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { openDataset } from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import { loadPredictor, type TrainModelOptions, trainModel } from "@reverie/models";
import { configureRuntime, type Executor, randomKey, type Tensor } from "@reverie/tensor";
import { TextToVideo } from "@reverie/text2video";
import { chooseVisible, predict, Zwm } from "@reverie/zwm";
import { inRepository } from "../timing.js";

interface Subject {
  readonly data: string;
  /** Values of about unit size. */
  sample?(folder: string, data: string): Promise<Float32Array>;
}

const key = randomKey(1);

async function clipOf(data: string, window: number): Promise<Tensor> {
  const dataset = await openDataset(data, { size: 64, window });
  return (
    await dataset
      .loader({ key, batchSize: 1 })
      .batch(0)
      .finally(() => dataset.dispose())
  ).video;
}

async function nextFrames(folder: string, data: string): Promise<Float32Array> {
  const model = await loadPredictor(folder);
  const opening = model.input.frames > 0 ? await clipOf(data, model.input.frames) : undefined;
  const runs: number[][] = [];
  for await (const run of model.rollout(opening, { frames: 1, key })) runs.push([...(await run.floats())]);
  await model.dispose();
  await model.tokenizer?.dispose?.();
  return Float32Array.from(runs.flat());
}

async function maskedFrame(folder: string, data: string): Promise<Float32Array> {
  const model = await Zwm.load(folder);
  const [[first, , second]] = await tensorToClips(await clipOf(data, 3));
  const [prediction] = await predict(model, [
    { first, second, visible: chooseVisible(model.config, { maskRatio: 0.9 }) },
  ]);
  await model.dispose();
  return prediction.values;
}

async function captionedClip(folder: string): Promise<Float32Array> {
  const model = await TextToVideo.load(folder);
  return (await model.generate("red circle moving up", { key }).finally(() => model.dispose())).floats();
}

export const SUBJECTS: Readonly<Record<string, Subject>> = {
  videogpt: { data: "synth:balls", sample: nextFrames },
  river: { data: "synth:balls", sample: nextFrames },
  yoda: { data: "synth:pucks", sample: nextFrames },
  caddy: { data: "synth:walker", sample: nextFrames },
  zwm: { data: "synth:layers", sample: maskedFrame },
  text2video: { data: "synth:shapes", sample: captionedClip },
  emu3: { data: "synth:shapes", sample: nextFrames },
  emu3vq: { data: "synth:shapes" },
  speech: { data: "synth:vowels" },
  music: { data: "synth:tunes" },
  jukebox: { data: "synth:tunes" },
  vqvae: { data: "synth:balls" },
  vqgan: { data: "synth:balls" },
  vae: { data: "synth:balls" },
  pixelcnn: { data: "synth:balls" },
  gan: { data: "synth:shapes" },
  refiner: { data: "synth:balls" },
};

export function bundled(kind: string): string | undefined {
  const folder = inRepository(`checkpoints/${kind}`);
  return existsSync(folder) ? folder : undefined;
}

/** Trains the bundled model further, or else the tiny preset. The run pauses before its last step, so it never validates. */
export function trainBriefly(
  kind: string,
  scratch: string,
  steps: number,
  options: Partial<TrainModelOptions> = {},
): ReturnType<typeof trainModel> {
  const init = options.init ?? bundled(kind);
  const needsTokenizer = !init && ["pixelcnn", "refiner"].includes(kind);
  return trainModel(kind, {
    data: SUBJECTS[kind].data,
    out: join(scratch, kind),
    init,
    tokenizer: needsTokenizer ? inRepository("checkpoints/videogpt/tokenizer") : undefined,
    steps: steps + 1,
    stopAt: steps,
    batch: 2,
    set: ["training.validateEvery=1000", "training.warmup=0", "training.averaging=0", "training.keep=last"],
    force: true,
    ...options,
  });
}

/** Runs `work` with graphs going to an executor, and then to the CPU again. */
export async function on<T>(executor: Executor | null, work: () => Promise<T>): Promise<T> {
  configureRuntime({ executor });
  return work().finally(() => configureRuntime({ executor: null }));
}
