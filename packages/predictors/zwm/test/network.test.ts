import { join } from "node:path";
import { listPresets } from "@reverie/base/node";
import { NdArray, weightsOf } from "@reverie/checkpoint";
import { clipsToTensor, resizeFrame } from "@reverie/media";
import { compile, full, parametersOf, randomKey, type Tensor, tensor, variablesOf } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { attentionMaps, differentiate, perturb, predict, Zwm } from "../src/index.js";
import { drawVisible, type FramePair, zwmLoss } from "../src/loss.js";
import { rotationAt } from "../src/network/rotary.js";
import { splat } from "../src/network/splat.js";
import { betweenBars, clutter } from "../src/node/clutter.js";
import { onFiles } from "../src/node/index.js";
import { cutPairs } from "../src/node/pairs.js";
import { PRESETS } from "../src/node/presets.js";
import { readZwmPreset, SMALL, shiftedView } from "./support.js";

const folder = scratchFolder();
const VARIANTS = {
  paper: SMALL,
  rotary: { ...SMALL, rotary: true },
  transport: { ...SMALL, rotary: true, transport: { reach: 4 } },
};
const small = (x: number) => resizeFrame(shiftedView({ x, y: 0 }), { width: 32, height: 32 });
const prompt = { first: small(0), second: small(3), visible: [3, 9, 20, 41, 50, 62] };
const largestGap = (a: Float32Array, b: Float32Array) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

test("the presets parse, and the papers' have the published sizes and batch", async () => {
  const sizes = new Map<string, number[]>();
  for (const name of await listPresets(PRESETS)) {
    const { data, training, ...settings } = await readZwmPreset(name);
    const count = [...parametersOf(new Zwm(settings).network).values()].reduce((sum, { size }) => sum + size, 0);
    sizes.set(name, [count, training.batch * training.accumulate]);
  }
  expect(Object.fromEntries(sizes)).toMatchObject({
    "170m": [171_776_256, 512],
    "1b": [946_958_080, 512],
    smoke: [171_776_256, 2],
  });
});

describe.each(Object.entries(VARIANTS))("the %s network", (name, settings) => {
  const model = new Zwm(settings);

  test("never reads a hidden patch, and does read a visible one", async () => {
    const spotted = (x: number, y: number) => ({ ...prompt, second: perturb(prompt.second, { x, y }, { sigma: 0.5 }) });
    const [plain, hidden, shown] = await predict(model, [prompt, spotted(26, 10), spotted(5, 5)]);
    expect(hidden.values).toEqual(plain.values);
    expect(shown.values).not.toEqual(plain.values);
  });

  test("learns one batch", async () => {
    const own = new Zwm(settings);
    const pair = cutPairs({ video: clipsToTensor([[prompt.first, prompt.second]]), gap: tensor([3]) }, own.config);
    const step = createTrainStep({
      model: own.network,
      settings: { optimizer: "muon", rate: 2e-2 },
      objectives: [
        { loss: (batch: FramePair) => ({ loss: zwmLoss(own, batch, drawVisible(batch, own.config, randomKey(1))) }) },
      ],
    });
    const batch = await compile(() => pair)();
    const losses = [];
    for (let i = 0; i < 80; i++) losses.push((await step([batch])).metrics.loss);
    expect(losses[79]).toBeLessThan(losses[0] / 3);
  });

  test("predicts the same when saved and loaded, and in a batch", async () => {
    await model.save(join(folder, name));
    const others = Array.from({ length: 19 }, (_, i) => ({ ...prompt, first: small(i % 5) }));
    const [[alone], batch] = [
      await predict(model, [prompt]),
      await predict(await Zwm.load(join(folder, name)), [...others, prompt]),
    ];
    expect(largestGap(alone.values, batch[19].values)).toBeLessThan(1e-4);
  });

  test("has a derivative that a small difference approaches", async () => {
    const [darker, lighter] = [-2, 2].map((amplitude) =>
      perturb(prompt.first, { x: 26, y: 14 }, { sigma: 1, amplitude }),
    );
    const [low, high] = await predict(
      model,
      [darker, lighter].map((first) => ({ ...prompt, first })),
    );
    const [{ values }] = await differentiate(model, [{ ...prompt, towards: lighter }]);
    const difference = high.values.map((value, i) => (value - low.values[i]) / 2);
    expect(largestGap(values, difference)).toBeLessThan(0.1 * largestGap(difference, new Float32Array(values.length)));
  });

  test("gives attention whose rows sum to one, over the slots that it names", async () => {
    const { weights, positions } = await attentionMaps(model, prompt, 1);
    expect(positions.length).toBe(name === "transport" ? 70 : 128);
    expect(weights.shape).toEqual([2, positions.length, positions.length]);
    expect(await weights.sum(-1).sub(1).abs().max().item()).toBeLessThan(1e-5);
  });
});

test("only the rotary variant is told the gap", async () => {
  const changes = async (settings: typeof SMALL) => {
    const [near, far] = await predict(
      new Zwm(settings),
      [5, 15].map((gap) => ({ ...prompt, gap })),
    );
    return largestGap(near.values, far.values) > 0;
  };
  expect([await changes(VARIANTS.paper), await changes(VARIANTS.rotary)]).toEqual([false, true]);
});

test("the commands tell it the gap that they leave by default", async () => {
  const model = new Zwm(VARIANTS.rotary);
  const [load, options] = [async () => model, { from: "synth:layers", point: { x: 30, y: 30 } }];
  const scoreAt = async (gap?: number) =>
    (await onFiles.flowFiles(load, { ...options, points: [options.point], masks: 1, gap })).points[0].score;
  expect(await scoreAt()).toBe(await scoreAt(3));
});

test("rotary positions turn feature j with j + d/2, by column, row and time", async () => {
  const [column, row, time] = [3, 2, 7];
  const angles = [0, 1, 2]
    .map((i) => column * 100 ** (-i / 3))
    .concat(
      [0, 1, 2].map((i) => row * 100 ** (-i / 3)),
      [time, time / 10],
    );
  const rotation = rotationAt(tensor(Int32Array.of(8 * row + column), [1, 1]), tensor([time], [1, 1]), 8, 16);
  const turned = await rotation
    .apply(tensor([...Array(8).fill(1), ...Array(8).fill(2)]).reshape([1, 1, 1, 16]))
    .floats();
  const wanted = [
    ...angles.map((a) => Math.cos(a) - 2 * Math.sin(a)),
    ...angles.map((a) => Math.sin(a) + 2 * Math.cos(a)),
  ];
  expect([...turned]).toEqual(wanted.map((value) => expect.closeTo(value, 5)));
});

test("splatting shares a pixel among those that it lands between, and loses what leaves", async () => {
  // Four patches of one pixel: the first moves by (0.25, 1), the second leaves, and the others stay.
  const shifts = tensor([0.25, 5, 0, 0, 1, 0, 0, 0]).reshape([2, 1, 1, 4]);
  const landed = splat(tensor([8, 1, 10, 20]).reshape([1, 1, 1, 1, 1, 4]), shifts, { resolution: 2, patchSize: 1 });
  expect([...(await landed.floats())]).toEqual([0, 0, 16, 22]);
});

test("training cuts one square from both frames, at every offset, and shakes only when asked", async () => {
  const ramp = { width: 8, height: 4, data: new Uint8Array(96).map((_, i) => 30 * (Math.floor(i / 3) % 8)) };
  const batch = { video: clipsToTensor(Array(48).fill([ramp, ramp])), gap: tensor(Array(48).fill(1)) };
  const corners = async (shake: number) => {
    const { first, second } = await compile(() =>
      cutPairs(batch, { resolution: 4, patchSize: 4 }, { key: randomKey(2), shake }),
    )();
    return Promise.all([first, second].map(async (frame) => [...(await frame.slice(2, 0, 1).floats())]));
  };
  const [[first, second], [still, shaken]] = [await corners(0), await corners(2)];
  expect(second).toEqual(first);
  expect(new Set(first).size).toBe(5);
  expect(shaken).not.toEqual(still);
});

describe("real footage", () => {
  const [side, area] = [16, 256];
  /** The first channel of each pair's two frames. */
  async function framesOf(disturb: typeof clutter, pairs: Tensor, share: number) {
    const values = await compile(() => disturb(pairs, share, randomKey(1)).slice(1, 0, 1))().then((x) => x.floats());
    return Array.from({ length: pairs.shape[0] }, (_, b) =>
      [0, 1].map((t) => [...values.subarray((2 * b + t) * area, (2 * b + t + 1) * area)]),
    );
  }
  const grey = full([32, 3, 2, side, side], 0.5);

  test("gets ovals that move between the frames, in about the share that was asked for", async () => {
    const pairs = await framesOf(clutter, grey, 0.3);
    const touched = pairs.filter(([first]) => first.some((value) => value !== 0.5));
    // Each of two ovals has that chance: 16 of 32 pairs are expected.
    expect(Math.abs(touched.length - 16)).toBeLessThan(8);
    expect(touched.filter(([first, second]) => `${first}` !== `${second}`).length).toBeGreaterThan(touched.length / 2);
  });

  test("gets black bars that are the same in both frames, and leave the middle", async () => {
    const pairs = await framesOf(betweenBars, grey, 1);
    for (const [first, second] of pairs) {
      expect(second).toEqual(first);
      expect(first.toReversed()).toEqual(first);
      expect(first[area / 2 + side / 2]).toBe(0.5);
    }
    const isBlackAt = (at: number) => pairs.some(([first]) => first[at] === -1);
    expect([isBlackAt(side / 2), isBlackAt(area / 2)]).toEqual([true, true]);
  });
});

describe("the original's files", () => {
  const source = new Zwm(VARIANTS.rotary, randomKey(3));
  const frequencies = ["transformer.h.0.attn.rope.inv_freq_x", NdArray.from(new Float32Array(3), [3])] as const;
  const weights = new Map([...weightsOf(variablesOf(source.network)), frequencies]);
  const cfg = { model_class: "zwm.model.ZWM2", resolution: 32, patch_size: 4, n_layer: 2, n_head: 2, n_embd: 32 };
  const load = (data: Record<string, unknown>) => Zwm.import({ location: "model.pt", weights, data });

  test("of the rotary variant load", async () => {
    expect((await predict(await load({ cfg }), [prompt]))[0].values).toEqual(
      (await predict(source, [prompt]))[0].values,
    );
  });

  test("are refused where they ask for what is not built", async () => {
    await expect(load({})).rejects.toThrow("has weights but no cfg");
    await expect(load({ cfg: { ...cfg, causal_attention: true } })).rejects.toThrow("causal_attention");
    await expect(load({ cfg: { ...cfg, model_class: "os.system" } })).rejects.toThrow("model_class");
  });
});
