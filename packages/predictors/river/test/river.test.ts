import { join } from "node:path";
import { randomKey, uniform } from "@reverie/tensor";
import { expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { Refiner, River } from "../src/index.js";
import { SIZE, SMALL, shrinker, whole } from "./support.js";

const folder = scratchFolder();
const tokenizer = shrinker();
const key = randomKey(0);
const transformer = {
  width: 8,
  depth: 1,
  midDepth: 1,
  sequenceLength: 4,
  sampling: { solver: "euler", steps: 3 },
} as const;
const opening = (frames: number, batch = 1) => uniform(key, [batch, 3, frames, SIZE.height, SIZE.width]);
const valuesOf = async (rollout) => [...(await (await whole(rollout)).floats())];

test("an endless rollout draws only on its horizon, and stops with its signal", async () => {
  const model = new River(transformer, { tokenizer });
  const field = vi.spyOn(model.graphs(), "field");
  const controller = new AbortController();
  let made = 0;
  const run = async () => {
    for await (const _ of model.rollout(opening(9, 4), { frames: Infinity, key, signal: controller.signal })) {
      if (++made === 12) controller.abort();
    }
  };
  await expect(run()).rejects.toThrow(/abort/i);
  expect(made).toBe(12);
  const distances = await Promise.all(
    field.mock.calls.map(async ([, , { distance }]) => [...(await distance.floats())]),
  );
  expect(new Set(distances.flat())).toEqual(new Set([1, 2]));
  await model.dispose();
});

test("a saved model makes the same frames, and takes no other tokenizer", async () => {
  const model = new River(transformer, { tokenizer }, randomKey(3));
  await model.save(join(folder, "saved"));
  const loaded = await River.load(join(folder, "saved"), { tokenizer });
  const made = (river: River, seed: number) => valuesOf(river.rollout(opening(2), { frames: 2, key: randomKey(seed) }));
  expect(await made(loaded, 1)).toEqual(await made(model, 1));
  expect(await made(loaded, 2)).not.toEqual(await made(model, 1));
  await expect(River.load(join(folder, "saved"), { tokenizer: shrinker(2) })).rejects.toThrow(
    /trained with .*shrinker 4/,
  );
});

test.each(["euler", "midpoint"] as const)(
  "untrained, the convolutional regressor repeats the frame (%s)",
  async (solver) => {
    const model = new River(SMALL, { tokenizer });
    const last = await tokenizer.decodeLatents(await tokenizer.encodeLatents(opening(1)));
    const made = await whole(model.rollout(opening(1), { frames: 1, key, count: 2, solver }));
    expect(made.shape).toEqual([2, 3, 1, 16, 16]);
    expect(await made.sub(last).abs().max().item()).toBeLessThan(1e-4);
  },
);

test("a refiner gets the frame before, as it refined it", async () => {
  const [model, refiner] = [new River(SMALL, { tokenizer }), new Refiner({ width: 8, groups: 1, blocks: 1 })];
  const [plain, refined] = await Promise.all(
    [undefined, refiner].map(async (own) =>
      (await whole(model.rollout(opening(1), { frames: 2, key, refiner: own }))).split(2, 2),
    ),
  );
  const image = (frame) => frame.reshape([1, 3, 16, 16]);
  const second = await refiner.refine(image(refined[0]), image(plain[1]));
  expect(await second.sub(image(refined[1])).abs().max().item()).toBeLessThan(1e-5);
  expect(await plain[1].sub(refined[1]).abs().max().item()).toBeGreaterThan(0.1);
});

test("footage far from its own is pointed out, and frames that are not finite are refused", async () => {
  const [model, notes] = [new River({ ...SMALL, standardize: true }, { tokenizer }), []];
  const run = () => whole(model.rollout(opening(1), { frames: 1, key, onNote: (note) => notes.push(note) }));
  await run();
  expect(notes).toEqual([]);
  model.scale.deviation.load(Float32Array.of(0.1, 0.1, 0.1));
  await run();
  expect(notes).toEqual([expect.stringMatching(/far from what the model was trained on/)]);
  model.scale.deviation.load(Float32Array.of(0, 0, 0));
  await expect(run()).rejects.toThrow(/not finite/);
});

test("what does not fit is refused", async () => {
  const strided = { ...tokenizer, spec: { ...tokenizer.spec, stride: [2, 4, 4], window: 2 } };
  expect(() => new River(SMALL, { tokenizer: strided })).toThrow(
    /RIVER expects time stride 1, but the tokenizer has 2/,
  );
  const data = { preprocessing: { size: { width: 18, height: 16 } } };
  expect(() => new River(SMALL, { tokenizer, data })).toThrow(/use size 16x16 or 20x16/);
  const model = new River(SMALL, { tokenizer });
  await expect(whole(model.rollout(undefined, { frames: 1, key }))).rejects.toThrow(/--from/);
  await expect(whole(model.rollout(uniform(key, [1, 3, 1, 8, 8]), { frames: 1, key }))).rejects.toThrow(/size 16x16/);
});

test("with detail, what has not changed is the opening itself, and what has is as decoded", async () => {
  const gap = async (a, b) => a.sub(b).abs().max().item();
  const next = (model, detail) => whole(model.rollout(opening(1), { frames: 1, key, detail }));
  const repeater = new River(SMALL, { tokenizer });
  expect(await gap(await next(repeater, 0), opening(1))).toBeGreaterThan(0.3);
  expect(await gap(await next(repeater, 0.2), opening(1))).toBeLessThan(1e-3);
  const random = new River(transformer, { tokenizer });
  expect(await gap(await next(random, 1e-3), await next(random, 0))).toBeLessThan(1e-3);
});
