import { NdArray } from "@reverie/checkpoint";
import { peakOf } from "@reverie/media/sound";
import {
  arange,
  compile,
  concat,
  gradients,
  normal,
  randomKey,
  type Tensor,
  tensor,
  uniform,
  variablesOf,
} from "@reverie/tensor";
import { afterAll, describe, expect, test } from "vitest";
import { featuresOf } from "../src/features.js";
import { detectSpeech, SpeechVqVae } from "../src/index.js";
import { jitter } from "../src/network/jitter.js";
import { WaveNet } from "../src/network/wavenet.js";
import { bigrams } from "../src/node/plots/symbols.js";

const key = randomKey(0);
const SMALL = { rate: 4000, width: 8, innerWidth: 6, blocks: 1, latentWidth: 4, init: "kaiming" } as const;
const noise = (length: number) =>
  key
    .random()
    .fill(new Float32Array(length))
    .map((x, i) => (2 * x - 1) * Math.sin(i / 300));
const gap = (a: Float32Array, b: Float32Array) =>
  a.length === b.length ? peakOf(a.map((x, i) => x - b[i])) : Number.NaN;

test("jitter replaces its share of steps by an original neighbour, which passes no gradient", async () => {
  const run = compile((x: Tensor) => {
    const moved = jitter(x, 0.12, key);
    return { moved, gradient: gradients(moved.sum(), [x])[0] };
  });
  const { moved, gradient } = await run(arange(4000).cast("float32").reshape([1, -1, 1]));
  const shifts = [...(await moved.floats())].map((x, i) => x - i);
  expect(new Set(shifts)).toEqual(new Set([-1, 0, 1]));
  for (const side of [-1, 1])
    expect(Math.abs(shifts.filter((shift) => shift === side).length / 4000 - 0.06)).toBeLessThan(0.015);
  expect([...(await gradient.floats())]).toEqual(shifts.map((shift) => Number(shift === 0)));
  expect([...(await jitter(tensor([5, 6], [1, 2, 1]), 1, key).floats())]).toEqual([6, 5]);
});

test("the WaveNet's cached steps give the logits of a whole pass, so it sees no later sample", async () => {
  const config = {
    layers: 4,
    cycle: 3,
    kernel: 3,
    width: 4,
    gateWidth: 3,
    skipWidth: 5,
    conditionWidth: 4,
    dropout: 0,
  };
  const wavenet = new WaveNet(config, 2, key);
  const both = compile((classes: Tensor, condition: Tensor) => {
    const biases = wavenet.biases(condition);
    const stepped: Tensor[] = [];
    let state = wavenet.start(2);
    for (let run = 0; run < 4; run++) {
      const own = biases.map((bias) => bias.slice(1, run >> 1, (run >> 1) + 1));
      state = wavenet.advance(state, own, 3, (logits) => {
        const at = stepped.push(logits.reshape([2, 1, -1]));
        return classes.slice(1, at - 1, at).reshape([2]);
      }).state;
    }
    return [wavenet.forward(classes, biases), concat(stepped, 1)];
  });
  const [whole, stepped] = await both(uniform(key, [2, 12]).mul(256).floor().cast("int32"), normal(key, [2, 2, 2]));
  expect(gap(await whole.floats(), await stepped.floats())).toBeLessThan(1e-4);
});

describe("a model", () => {
  const quantizer = { method: "product", codebooks: 2, size: 7, start: "uniform" } as const;
  const model = new SpeechVqVae({ ...SMALL, speakerWidth: 3, quantizer }, ["ann", "bob"]);
  afterAll(() => model.dispose());

  test("gives in tiles what it would in one pass", async () => {
    const { network, config } = model;
    const samples = noise(300 * 80);
    samples[0] = 1;
    const { rows, columns, data } = featuresOf(samples, config, config.input);
    const whole = network.quantizer.quantize(network.encode(tensor(data, [1, rows, columns]))).codes;
    const stored = await model.encode({ rate: 4000, samples: samples.map((x) => x / 4) });
    expect(stored).toEqual({ codes: await whole.ints(), samples: samples.length, peak: 0.25 });
    expect(new Set(stored.codes).size).toBeGreaterThan(2);

    const vectors = network.quantizer.decode(tensor(stored.codes, [1, 300, 2]));
    const features = await network.decode(network.condition(vectors, tensor(Int32Array.of(2)))).floats();
    expect(gap((await model.decodeFeatures(stored, { speaker: "bob" })).data, features)).toBeLessThan(1e-4);
    expect(gap((await model.decodeFeatures(stored, { speaker: "ann" })).data, features)).toBeGreaterThan(0.01);
  });

  test("keeps the length of a sound shorter than a frame, at any rate, and keeps silence silent", async () => {
    const notes: string[] = [];
    const onNote = (note: string) => notes.push(note);
    const short = await model.decode(await model.encode({ rate: 8000, samples: noise(20) }, { onNote }));
    expect([short.rate, short.samples.length, peakOf(short.samples) > 0, notes]).toEqual([4000, 10, true, []]);
    const silent = await model.decode(await model.encode({ rate: 4000, samples: new Float32Array(50) }, { onNote }));
    expect([silent.samples.length, peakOf(silent.samples)]).toEqual([50, 0]);
    expect(notes).toEqual([expect.stringMatching(/silent/)]);
  });

  test("refuses an unknown speaker, no sound, and codes that are not its own", async () => {
    const codes = Int32Array.of(0, 0);
    await expect(model.decode({ codes }, { speaker: "anne" })).rejects.toThrow(
      /unknown speaker "anne"; did you mean "ann"/,
    );
    expect(() => new SpeechVqVae(SMALL).speakerRow("ann")).toThrow(/has no speakers/);
    await expect(model.encode({ rate: 4000, samples: new Float32Array() })).rejects.toThrow(/empty/);
    await expect(model.decode({ codes: Int32Array.of(0, 7) })).rejects.toThrow(/7/);
    await expect(model.decode({ codes: Int32Array.of(0) })).rejects.toThrow(/give 2 for each/);
  });
});

test("weights under the original's names load, with weight norms joined and speaker channels dropped", async () => {
  const layers: Record<string, number[]> = {
    "_encoder._conv_1": [4, 39, 3],
    "_encoder._conv_2": [4, 4, 3],
    "_encoder._conv_3": [4, 4, 4],
    "_encoder._conv_4": [4, 4, 3],
    "_encoder._conv_5": [4, 4, 3],
    "_encoder._residual_stack._layers.0._block.1": [4, 4, 3],
    "_encoder._residual_stack._layers.0._block.3": [4, 4, 1],
    _pre_vq_conv: [2, 4, 3],
    "_vq._embedding": [5, 2],
    "_decoder._conv_1": [4, 42, 3],
    "_decoder._residual_stack._layers.0._block.1": [6, 4, 3],
    "_decoder._residual_stack._layers.0._block.3": [4, 6, 1],
    "_decoder._conv_trans_1": [4, 4, 3],
    "_decoder._conv_trans_2": [4, 4, 3],
    "_decoder._conv_trans_3": [4, 39, 2],
  };
  const counting = (shape: number[]) =>
    NdArray.from(
      new Float32Array(shape.reduce((a, b) => a * b)).map((_, i) => i),
      shape,
    );
  const weights = new Map<string, NdArray>();
  for (const [name, shape] of Object.entries(layers)) {
    weights.set(`${name}.weight`, counting(shape));
    if (!/_block|_vq\./.test(name)) weights.set(`${name}.bias`, counting([shape[Number(name.includes("trans"))]]));
  }
  weights.delete("_encoder._conv_2.weight");
  weights.set("_encoder._conv_2.weight_g", counting([4, 1, 1]));
  weights.set("_encoder._conv_2.weight_v", NdArray.from(new Float32Array(48).fill(7), [4, 4, 3]));

  expect(detectSpeech({ location: "old.pth", weights })).toBe(true);
  const { config, network } = await SpeechVqVae.import({ location: "old.pth", weights });
  expect(config).toMatchObject({ width: 4, innerWidth: 6, blocks: 1, latentWidth: 2, quantizer: { size: 5 } });
  const values = async (name: string) => [...((await variablesOf(network).get(name)?.floats()) ?? [])];
  expect((await values("encoder.conv2.weight"))[47]).toBeCloseTo(3 / Math.sqrt(12));
  expect((await values("decoder.conv.weight")).slice(4, 8)).toEqual([4, 5, 126, 127]);
});

test("bigrams count no first step as following itself, and no pair across windows", () => {
  const windows = [
    ["a", "b", "b"],
    ["a", "b", undefined, "a"],
  ];
  expect(bigrams(windows, { repeats: true }).values).toEqual([
    [0, 0],
    [0.5, 0.5],
  ]);
  expect(bigrams(windows, { repeats: false }).values).toEqual([
    [0, 0],
    [1, 0],
  ]);
});
