// What the parity tests of RIVER and YODA share.
import { readSettings } from "@reverie/base/node";
import { type Checkpoint, openCheckpoint } from "@reverie/checkpoint";
import { encodeVideo, requireCodes } from "@reverie/contracts";
import { compile, concat, gradients, parametersOf, randomKey, scalar, type Tensor, tensor } from "@reverie/tensor";
import { TrainingSettings } from "@reverie/train";
import { VqGan } from "@reverie/vqgan";
import { VqVae } from "@reverie/vqvae";
import { expect, vi } from "vitest";
import { openCase } from "../../../../test/support/golden.js";
import { Optimizer } from "../../../training/train/dist/optimizers/optimizer.js";
import { rateShare } from "../../../training/train/dist/schedule.js";
import { encodeFrames, pickFrames } from "../dist/latents.js";
import { straightPath } from "../dist/path.js";
import { solve, timeGrid } from "../dist/solvers.js";

type Case = Awaited<ReturnType<typeof openCase>>;
export type Original = Awaited<ReturnType<typeof openOriginal>>;

export async function openOriginal(folder: string) {
  const checkpoint = await openCheckpoint(`${folder}/model.pth`);
  const config = await readSettings(`${folder}/config.yaml`);
  const tokenizer = await (config.value.model.autoencoder.type === "ours" ? VqVae : VqGan).import(checkpoint);
  const golden = await openCase(`${folder}/case.safetensors`);
  return { checkpoint, config, tokenizer, golden, video: golden.get("observations").transpose([0, 2, 1, 3, 4]) };
}

/** The batch of the golden training step, encoded by us, and the key that repeats its draws. */
export async function trainingCase(model, golden: Case, video: Tensor) {
  const [target, context] = await Promise.all(
    ["target", "context"].map(async (role) => [...(await golden.get(`train.${role}_index`).ints())]),
  );
  const encode = async (times: number[]) => encodeFrames(model.tokenizer, await pickFrames(video, times));
  const batch = {
    target: await encode(target),
    reference: await encode(target.map((time) => time - 1)),
    context: await encode(context),
    distance: tensor(target.map((time, b) => time - 1 - context[b])),
  };
  const draws = { noise: golden.get("train.noise"), time: golden.get("train.t") };
  const { point, velocity } = straightPath(draws.noise, batch.target, draws.time, model.config.sigma);
  await golden.matches({
    "train.reference_latents": batch.reference,
    "train.context_latents": batch.context,
    "train.distance": batch.distance,
    "train.noisy_latents": point,
    "train.target": velocity,
  });
  return { batch, draws, target };
}

/** Our name of an original's module or parameter. */
const ours = (name: string) => name.replace(/^vector_field_regressor\.(?=project_actions)/, "");

/** Builds a loss, and gives it with the outputs of the modules that the case records. */
export function traced(model, golden: Case, build: () => Tensor) {
  const spy = (name: string) => {
    const module = ours(name)
      .split(".")
      .reduce((parent, field) => parent[field], model);
    return vi.spyOn("forward" in module ? module : module[1], "forward");
  };
  const spies = golden.under("act.").map((name) => [`act.${name}`, spy(name)] as const);
  const regressor = spy("vector_field_regressor");
  const loss = build();
  const activations = Object.fromEntries(spies.map(([name, { mock }]) => [name, mock.results[0].value]));
  const prediction = regressor.mock.results[0].value;
  vi.restoreAllMocks();
  return { loss, prediction, activations };
}

/** The gradients that the case records under a prefix. */
export function gradientsUnder(prefix: string, model, golden: Case, loss: Tensor) {
  const names = golden.under(prefix);
  expect(names.length, prefix).toBeGreaterThan(0);
  const parameters = parametersOf(model);
  const found = gradients(
    loss,
    names.map((name) => parameters.get(ours(name))),
  );
  return Object.fromEntries(
    names.map((name, i) => [prefix + name, found[i].slice(0, 0, golden.get(prefix + name).shape[0])]),
  );
}

/** One update from the checkpoint's own optimizer state, with the settings that its YAML file becomes. */
export async function expectSameUpdate(model, checkpoint: Checkpoint, preset, golden: Case, build: () => Tensor) {
  const settings = TrainingSettings.parse(preset.value.training);
  const done = checkpoint.data.lr_scheduler.last_epoch;
  const share = rateShare(settings, { from: done / settings.steps, to: (done + 1) / settings.steps });
  await golden.matches({ "step.lr": scalar(share * settings.rate) });

  const parameters = parametersOf(model);
  const optimizer = new Optimizer(parameters, settings);
  const [adam] = optimizer.rules;
  const places = [...checkpoint.weights.keys()].filter((name) => !/running_|num_batches/.test(name)).map(ours);
  const { state } = checkpoint.data.optimizer;
  const states = [...parameters.keys()].map((name) => state.get?.(places.indexOf(name)) ?? state[places.indexOf(name)]);
  for (const [i, [sum, weight, entry]] of [
    [adam.m, adam.mWeight, "exp_avg"],
    [adam.v, adam.vWeight, "exp_avg_sq"],
  ].entries()) {
    const beta = settings.betas[i];
    const means = await Promise.all(states.map(async (own) => [...(await own[entry].read()).floats()]));
    sum.load(Float32Array.from(means.flat(), (mean) => mean / (1 - beta)));
    weight.load(Float32Array.of((1 - beta ** (await states[0].step.read()).floats()[0]) / (1 - beta)));
  }
  const step = compile(() => optimizer.update(optimizer.gradients(build()), scalar(share), scalar(0)).norm);
  await step();
  await step.dispose();
  const names = golden.under("step.").filter((name) => name !== "lr");
  await golden.matches(Object.fromEntries(names.map((name) => [`step.${name}`, parameters.get(ours(name))])));
}

/** Repeats a golden generation with its own draws, and compares its times, latents, codes and frames. */
export async function expectSameGeneration(model, golden: Case, video: Tensor, name: string, options) {
  const has = (field: string) => golden.under(`${name}.`).includes(field);
  const get = (field: string) => golden.get(`${name}.${field}`);
  const [frames, evaluations, batch] = get("context_index").shape;
  const given = get("latents").shape[1] - frames;
  const opening = video.slice(0, 0, batch).slice(2, 0, given);
  const row = (x: Tensor, index: number) => x.slice(0, index, index + 1).reshape(x.shape.slice(1));

  const { doubled, ...sampling } = { solver: "rk4", warmStart: 0, pastHorizon: -1, ...options };
  const picks = await get("context_index").ints();
  const draws = {};
  for (let frame = 0; frame < frames; frame++) {
    draws[`${frame}/noise`] = row(get("noise"), frame);
    const length = given + frame + Number(given === 1 && Boolean(doubled));
    const first = sampling.pastHorizon < 0 ? 0 : Math.max(0, length - sampling.pastHorizon);
    for (let i = 0; i < evaluations; i++) {
      const own = picks.subarray((frame * evaluations + i) * batch).subarray(0, batch);
      draws[`${frame}/${i}/context`] = tensor(
        [...own].map((pick) => (pick - first + 0.5) / Math.max(1, length - 1 - first)),
      );
      if (has("context_noise") && frame === 0) draws[`0/${i}/contextNoise`] = row(get("context_noise"), i);
      if (has("action_noise") && frame === frames - 1)
        draws[`${frame}/${i}/controlNoise`] = row(get("action_noise"), i);
    }
  }

  const tokenizer = requireCodes(model.tokenizer);
  const known = await model.tokenizer.encodeLatents(opening);
  const decode = vi.spyOn(tokenizer, "decodeLatents");
  const made = [];
  for await (const frame of model.rollout(opening, { ...sampling, frames, key: randomKey(0).supply(draws) }))
    made.push(frame);
  const fresh = concat(decode.mock.calls.map(([latents]) => latents)).reshape([frames, batch, ...model.latentShape]);
  vi.restoreAllMocks();
  const latents = concat([known.transpose([0, 2, 1, 3, 4]), fresh.transpose([1, 0, 2, 3, 4])], 1);
  const { codes } = tokenizer.network.quantize(latents.rearrange("b t c h w -> b c t h w"));
  const times = [];
  await solve(async (point, time) => times.push(time) && point, new Float32Array(1), timeGrid(sampling), "rk4");
  await golden.matches({ [`${name}.times`]: tensor(times), [`${name}.latents`]: latents, [`${name}.codes`]: codes });

  const whole = concat([await tokenizer.decode(await encodeVideo(tokenizer, opening)), ...made], 2).transpose([
    0, 2, 1, 3, 4,
  ]);
  if (has("frames")) await golden.matches({ [`${name}.frames`]: whole });
  if (!has("video_u8")) return;
  // The original truncates to 8 bits, where we round.
  const [levels, bytes] = [
    await whole.slice(0, 0, 1).clamp(-1, 1).add(1).mul(127.5).floats(),
    await get("video_u8").floats(),
  ];
  expect(levels.every((level, i) => level > bytes[i] - 0.02 && level < bytes[i] + 1.02)).toBe(true);
}
