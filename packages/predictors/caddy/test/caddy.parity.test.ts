import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { readSettings } from "@reverie/base/node";
import { isLazyArray, openCheckpoint, readPickle } from "@reverie/checkpoint";
import { openDataset } from "@reverie/datasets";
import { clipsToTensor, type Frame } from "@reverie/media";
import { training } from "@reverie/nn";
import {
  compile,
  concat,
  gradients,
  randomKey,
  scalar,
  stack,
  type Tensor,
  tensor,
  variablesOf,
} from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { openCase } from "../../../../test/support/golden.js";
import { golden, missing, scratchFolder } from "../../../../test/support/shared.js";
import { Caddy, type Control, detectCaddy } from "../dist/index.js";
import { listWindows, readClips } from "../dist/node/clips.js";
import { pixelScores } from "../dist/node/eval/scores.js";
import { CaddyPreset, readCaddyPreset, rebuildDataset } from "../dist/node/index.js";
import { activate, pool } from "../dist/paper/blocks.js";
import { attentionOf, stateOf } from "../dist/paper/encoder.js";
import { imageLosses, jointDistribution, mutualInformationLoss, paperLoss } from "../dist/paper/loss.js";
import { PaperNetwork } from "../dist/paper/network.js";
import { fullPass, pretrainingPass, stackFrames } from "../dist/paper/passes.js";
import { stageAt, temperatureAt } from "../dist/paper/schedule.js";
import { rebuild } from "../dist/rebuild.js";

const folder = golden("caddy");
const scratch = scratchFolder();
const cases = (prefix = "") => openCase(join(folder, "case.safetensors"), prefix);

async function open() {
  const checkpoint = await openCheckpoint(join(folder, "model/latest.pth.tar"));
  const config = await readSettings(join(folder, "config.yaml"));
  const model = await Caddy.import(checkpoint, { config });
  const { value, source } = await readCaddyPreset(config);
  if (!(model.network instanceof PaperNetwork)) expect.fail("the paper's network");
  return { checkpoint, model, network: model.network, preset: parseSettings(CaddyPreset, value, source) };
}

async function openData(model: Caddy) {
  process.env.REVERIE_CACHE = join(scratch, "cache");
  return openDataset(join(folder, "dataset"), { ...model.preprocessing });
}

async function play(model: Caddy, controls: readonly Control[]) {
  const observation = (await cases()).get("play.observation");
  await model.reset({ opening: observation.rearrange("(s c) h w -> 1 c s h w", { c: 3 }).flip(2) });
  const frames: Tensor[] = [];
  for (const control of controls) frames.push(await model.step(control));
  return concat(frames);
}

async function framesOf(bytes: Tensor): Promise<Frame[]> {
  const [count, height, width] = bytes.shape;
  const [data, length] = [Uint8Array.from(await bytes.data()), height * width * 3];
  return Array.from({ length: count }, (_, t) => ({
    width,
    height,
    data: data.subarray(t * length, (t + 1) * length),
  }));
}

const mostLevelsApart = (a: readonly Frame[], b: readonly Frame[]) =>
  Math.max(
    ...a.map(({ data }, t) => data.reduce((most, level, i) => Math.max(most, Math.abs(level - b[t].data[i])), 0)),
  );

describe.skipIf(missing(folder))("CADDY", () => {
  test("the checkpoint's shapes give the same network as its YAML", async () => {
    const { checkpoint, model } = await open();
    expect(detectCaddy(checkpoint)).toBe(true);
    expect((await Caddy.import(checkpoint)).config).toMatchObject({ ...model.config, evaluation: {} });
  });

  test("training samples are stacked as in the original", async () => {
    const [{ model, network, preset }, { get, matches }] = [await open(), await cases()];
    const dataset = await openData(model);
    const shape = { frames: preset.schedule.frames.end, skip: preset.data.skip, history: network.stack - 1 };
    const windows = listWindows(dataset, "train", shape, Number.POSITIVE_INFINITY, 1);
    const chosen = [...(await get("dataset.indices").ints())].map((index) => windows[index]);
    const video = clipsToTensor(await readClips(dataset, chosen, shape));
    await dataset.dispose();
    expect(windows).toHaveLength(await get("dataset.length").item());
    await matches({ clip: stackFrames(video.rearrange("b c t h w -> b t c h w"), network.stack) });
  });

  test("playing, with variations and between actions", async () => {
    const [{ model }, { get, matches }] = [await open(), await cases()];
    const actions = [...(await get("play.actions").ints())].map((action) => action + 1);
    const variations = get("vary.variations").split(get("vary.variations").shape[0], 0);
    const varied = await Promise.all(
      variations.map(async (row, t) => ({ action: actions[t], variation: [...(await row.floats())] })),
    );
    const [a, b] = await get("interp.actions").ints();
    const blend = { action: a + 1, toward: b + 1, factor: await get("interp.factor").item() };
    await matches({
      "play.frames": await play(model, actions),
      "vary.frames": await play(model, varied),
      "interp.frames": await play(model, new Array(get("interp.frames").shape[0]).fill(blend)),
    });
  });

  test("the layers of the first step", async () => {
    const [{ network, preset }, { get }] = [await open(), await cases()];
    const { representation_network: encoder, dynamics_network: dynamics, rendering_network: decoder } = network;
    const control = new Array(preset.actions + network.centroids.shape[1]).fill(0);
    control[(await get("play.actions").ints())[0]] = 1;
    const layers = compile((observation: Tensor) => {
      const stem = encoder.bn1.forward(pool(encoder.conv1.forward(observation), 2));
      const encoded = encoder.forward(observation);
      const { maps, memory } = dynamics.forward(
        stateOf(encoded),
        tensor(control, [1, control.length]),
        dynamics.rest(1),
      );
      const [, half, quarter] = decoder.forward(maps[2]);
      const [up, residual] = decoder.upsample_blocks[0];
      return {
        stem_norm: stem,
        encoder_block1: encoder.residuals[1].forward(encoder.residuals[0].forward(activate(stem))),
        state: stateOf(encoded),
        attention: attentionOf(encoded),
        lstm0_h: memory.h0,
        lstm0_c: memory.c0,
        dynamics_down: maps[0],
        dynamics_up: maps[1],
        hidden: maps[2],
        decoder_stage0: residual.forward(up.forward(maps[2])),
        frame_quarter: quarter,
        frame_half: half,
      };
    });
    const first = await cases("play.step0.");
    const found = await layers(stack([get("play.observation")]));
    expect(Object.keys(found).sort()).toEqual(first.under("").sort());
    await first.matches(found);
  });

  test.each([
    ["eval", 1e-4, 5e-3],
    ["train", 1e-3, 5e-2],
    ["pretrain", 1e-3, 5e-2],
  ])("the %s pass, its losses and their gradients", async (name, tolerance, gradientTolerance) => {
    const [{ checkpoint, network, preset }, { get, error, under }] = [await open(), await cases(`${name}.`)];
    const progress = (Number(checkpoint.data.step) - 1) / preset.schedule.length;
    const [stored] = Object.values(checkpoint.data.mi_estimator ?? {});
    const [joint, unsmoothed] = [jointDistribution(preset.actions), jointDistribution(preset.actions)];
    if (isLazyArray(stored)) joint.load((await stored.read()).floats());
    const key = randomKey(0).supply({
      direction: get("noise.direction"),
      gumbel: get("noise.gumbel_uniform"),
      redirection: get("noise.rec_direction"),
    });
    const variables = variablesOf(network);
    const run = compile((clip: Tensor) => {
      const temperature = temperatureAt(preset.schedule, scalar(progress));
      const options = { ...preset.loss, key, temperature, mode: name === "eval" ? undefined : training() };
      const { context } = stageAt(preset.schedule, progress);
      const pass =
        name === "pretrain" ? pretrainingPass(network, clip, options) : fullPass(network, clip, context, options);
      const { inferred, reinferred } = pass;
      const { loss, metrics = {} } = paperLoss(pass, clip, { settings: preset.loss, joint });
      const wanted = under("grad.");
      const grads = gradients(
        loss,
        wanted.map((path) => variables.get(path) ?? expect.fail(path)),
      );
      return {
        states: stateOf(pass.encoded),
        attention: attentionOf(pass.encoded),
        state_dist: stack([inferred.stateMean, inferred.stateVariance], 2),
        sampled_states: inferred.stateMean.add(get("noise.state").mul(inferred.stateVariance.sqrt())),
        direction_dist: stack([inferred.mean, inferred.variance], 2),
        directions: inferred.directions,
        logits: inferred.logits,
        samples: pass.actions,
        selected: pass.actions.argmax(-1),
        variations: pass.variations,
        hidden: pass.hidden,
        frames: pass.frames[0],
        frames_half: pass.frames[1],
        frames_quarter: pass.frames[2],
        rec_states: stateOf(pass.reencoded),
        rec_state_dist: stack([reinferred.stateMean, reinferred.stateVariance], 2),
        rec_logits: reinferred.logits,
        "loss.l1_per_scale": stack(imageLosses(pass, clip, 0).errors),
        "loss.l1": metrics.reconstruction,
        "loss.states": metrics.states,
        "loss.hidden": metrics.hidden,
        "loss.entropy": metrics.entropy,
        "loss.direction_kl": metrics.directionKl,
        "loss.mutual_information": metrics.mutualInformation,
        "loss.mutual_information_unsmoothed": mutualInformationLoss(inferred.logits, reinferred.logits, unsmoothed, {
          ...preset.loss,
          jointRate: 1,
        }),
        "loss.state_kl": metrics.stateKl,
        "loss.total": loss,
        ...Object.fromEntries(wanted.map((path, i) => [`grad.${path}`, grads[i]])),
      };
    });
    const found = new Map<string, Tensor | undefined>(Object.entries(await run((await cases()).get("clip"))));
    await run.dispose();
    for (const [path, variable] of [...variables, ["mi_matrix", joint] as const]) found.set(`after.${path}`, variable);
    const outputs = under("").filter((path) => !path.startsWith("noise."));
    expect(outputs.length).toBeGreaterThan(20);
    for (const path of outputs) {
      expect(await error(path, found.get(path)), path).toBeLessThanOrEqual(
        path.startsWith("grad.") ? gradientTolerance : tolerance,
      );
    }
  });

  test("the first step of evaluation, and the scores of its frames", async () => {
    const [{ model, network }, { get, matches }] = [await open(), await cases("rebuild.")];
    const dataset = await openData(model);
    const shape = { ...model.config.evaluation, history: network.stack - 1 };
    const real = await readClips(dataset, listWindows(dataset, "test", shape, 1), shape);
    const key = randomKey(0).supply({ "": stack([get("noise.direction")]) });
    const { clips, actions, directions } = await rebuild(model, real, { ...shape, key });
    const theirs = await framesOf(get("frames"));
    expect(mostLevelsApart(clips[0], theirs)).toBeLessThanOrEqual(1);
    const scores = Object.entries(pixelScores(real[0].slice(shape.history), theirs));
    await matches({
      inferred_action: tensor(actions[0].map((action) => action - 1)),
      encoded_action: tensor(directions[0].flat()),
      ...Object.fromEntries(scores.map(([name, values]) => [name, tensor(values)])),
    });

    const { out } = await rebuildDataset(model, dataset, { out: join(scratch, "rebuilt") });
    await dataset.dispose();
    const step = {
      model: "ours",
      inferred_action: expect.any(Number),
      encoded_action: directions[0][0].map(() => expect.any(Number)),
    };
    expect(await readPickle(join(out, "00000/metadata.pkl"))).toEqual([
      ...actions[0].map(() => step),
      { model: "ours" },
    ]);
  });
});
