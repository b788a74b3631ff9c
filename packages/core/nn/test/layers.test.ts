import { compile, full, normal, randomKey, scalar, tensor, uniform, variablesOf } from "@reverie/tensor";
import { expect, test } from "vitest";
import * as nn from "../src/index.js";

const key = randomKey(0);
const values = async (x) => [...(await x.data())];
const near = (numbers) => numbers.map((value) => expect.closeTo(value, 4));

test("layers have PyTorch's names, shapes and initial ranges", async () => {
  const model = {
    up: new nn.ConvTranspose3d(5, 2, { kernel: [1, 4, 4] }, key),
    conv: new nn.Conv1d(3, 4, { kernel: 2, bias: false }, key),
    head: new nn.Linear(100, 7, {}, key),
  };
  expect(Object.fromEntries([...variablesOf(model)].map(([name, { shape }]) => [name, shape]))).toEqual({
    "up.weight": [5, 2, 1, 4, 4],
    "up.bias": [2],
    "conv.weight": [4, 3, 2],
    "head.weight": [7, 100],
    "head.bias": [7],
  });
  expect(await model.head.weight.abs().max().item()).toBeCloseTo(0.1, 2);
  expect(await model.up.weight.abs().max().item()).toBeCloseTo(32 ** -0.5, 2);
});

test("a convolution adds its bias to each channel, and an embedding looks up rows", async () => {
  const conv = new nn.Conv2d(1, 2, { kernel: 2, init: nn.constantInit(1) }, key);
  conv.bias.load(Float32Array.of(10, 20));
  expect(await values(conv.forward(tensor([1, 2, 3, 4, 5, 6], [1, 1, 2, 3])))).toEqual(near([22, 26, 32, 36]));
  const table = new nn.Embedding(2, 2, {}, key);
  table.weight.load(Float32Array.of(1, 2, 3, 4));
  expect(await values(table.forward(tensor(Int32Array.of(1, 1, 0))))).toEqual([3, 4, 3, 4, 1, 2]);
});

test("batch norm trains on the biased variance, stores the unbiased one, and evaluates from what it stored", async () => {
  const norm = new nn.BatchNorm(2, { epsilon: 0 });
  const x = tensor([1, 10, 3, 30], [2, 2, 1]);
  expect(await values(await compile(() => norm.forward(x, nn.training()))())).toEqual(near([-1, -1, 1, 1]));
  expect(await values(norm.running_mean)).toEqual(near([0.2, 2]));
  expect(await values(norm.running_var)).toEqual(near([1.1, 20.9]));
  expect((await values(norm.forward(x))).slice(0, 2)).toEqual(near([0.8 / Math.sqrt(1.1), 8 / Math.sqrt(20.9)]));
});

test("layer and group norm normalise their own sets", async () => {
  const x = tensor([1, 3, 10, 30], [1, 4]);
  const grouped = new nn.GroupNorm(2, 4);
  grouped.weight.load(Float32Array.of(1, 2, 3, 4));
  expect(await values(grouped.forward(x))).toEqual(near([-1, 2, -3, 4]));
  expect(await values(new nn.LayerNorm(2).forward(x.reshape([2, 2])))).toEqual(near([-1, 1, -1, 1]));
});

test("dropout keeps the mean, differs between parts, and does nothing without a mode", async () => {
  const ones = full([20_000], 1);
  const [a, b] = ["a", "b"].map((part) => nn.dropout(ones, 0.25, nn.within(nn.training(key), part)));
  expect(await a.mean().item()).toBeCloseTo(1, 1);
  expect(await a.add(b).eq(0).cast("float32").mean().item()).toBeCloseTo(0.0625, 2);
  expect(nn.dropout(ones, 0.25)).toBe(ones);
});

test("axial attention is attention over that axis alone", async () => {
  const x = uniform(key, [2, 3, 5, 4]);
  const moved = x.rearrange("b t w c -> b w t c");
  const expected = nn.attend(moved, moved, moved, { heads: 2 }).rearrange("b w t c -> b t w c");
  expect(await values(nn.attend(x, x, x, { heads: 2, axis: 1 }))).toEqual(near(await values(expected)));
});

test("decoding through a cache equals the parallel causal pass", async () => {
  const x = normal(key, [2, 6, 8]);
  const cache = new nn.KeyValueCache({ batch: [2], heads: 2, capacity: 6, width: 8 });
  const decode = compile((part, position) => nn.attend(part, part, part, { heads: 2, causal: true, cache, position }));
  const whole = nn.attend(x, x, x, { heads: 2, causal: true });
  for (const [start, end] of [
    [0, 3],
    [3, 4],
    [4, 5],
    [5, 6],
  ]) {
    expect(await values(await decode(x.slice(1, start, end), scalar(start, "int32")))).toEqual(
      near(await values(whole.slice(1, start, end))),
    );
  }
});

test("losses", async () => {
  const logits = tensor([0, Math.log(3), 5, 5], [2, 2]);
  expect(await values(nn.crossEntropy(logits, tensor(Int32Array.of(0, 1))))).toEqual(near([Math.log(4), Math.log(2)]));
  expect(await nn.mse(tensor([1, 2]), tensor([2, 5])).item()).toBe(5);
});
