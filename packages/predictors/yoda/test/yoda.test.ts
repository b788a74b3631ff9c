import { join } from "node:path";
import { readPreset } from "@reverie/base/node";
import { openDataset, writeWorld } from "@reverie/datasets";
import { concat, full, parametersOf, randomKey, stack, uniform } from "@reverie/tensor";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { SIZE, SMALL, shrinker, whole } from "../../river/test/support.js";
import { Yoda } from "../src/index.js";
import { controlOf } from "../src/moves.js";
import { YodaPreset, yodaRecipe } from "../src/node/index.js";

const folder = scratchFolder();
const tokenizer = shrinker();
const key = randomKey(0);
const opening = uniform(key, [1, 3, 1, 16, 16]);
const encoder = { tile: [4, 4], width: 8, depth: 1, outputs: 4 };
const model = new Yoda({ width: 8, depth: 0, midDepth: 1, encoder, sampling: { steps: 2, detail: 2 } }, { tokenizer });
const made = async (options) => [
  ...(await (await whole(model.rollout(opening, { frames: 2, key, ...options }))).floats()),
];
const [first, second] = [3, 5].map((x) => [{ x, y: 8, dx: 2, dy: 0 }]);

beforeAll(() => vi.stubEnv("REVERIE_CACHE", join(folder, "cache")));
afterAll(() => vi.unstubAllEnvs());

test("a drag, its script, its tensor and playing it give the same frames", async () => {
  const dragged = await made({ moves: first });
  expect(await made({ controls: [first, second] })).toEqual(dragged);
  expect(await made({ controls: stack([controlOf([first], SIZE), controlOf([second], SIZE)], 1) })).toEqual(dragged);
  await model.reset({ opening, key });
  expect([...(await concat([await model.step(first), await model.step(second)], 2).floats())]).toEqual(dragged);
  expect(await made({ controls: [first, first] })).not.toEqual(dragged);
});

test("pushing nothing is not the same as leaving it to the model", async () => {
  expect(await made({ controls: [first] })).toEqual(await made({ controls: [first, null] }));
  expect(await made({ controls: [first] })).not.toEqual(await made({ controls: [first, []] }));
});

test("wrong controls are refused before any work", async () => {
  const before = tokenizer.encoded;
  await expect(made({ moves: [{ x: 16, y: 0, dx: 1, dy: 0 }] })).rejects.toThrow(/outside the 16x16 frame/);
  await expect(made({ controls: [[], [{ x: 1, y: Number.NaN, dx: 1, dy: 0 }]] })).rejects.toThrow(/frame 2.*no move/);
  await expect(made({ controls: full([1, 2, 2, 16, 16], 0) })).rejects.toThrow(/\[1, frames, 3, 16, 16\]/);
  await expect(made({ moves: first, controls: [first] })).rejects.toThrow(/one of them/);
  expect(tokenizer.encoded).toBe(before);
});

test("a model's folder holds frames to start from", async () => {
  await expect(model.reset()).rejects.toThrow(/at least one frame/);
  const own = Object.assign(new Yoda(SMALL, { tokenizer }), { openings: opening, largestMove: 3 });
  await own.save(join(folder, "saved"));
  const loaded = await Yoda.load(join(folder, "saved"), { tokenizer });
  expect(await (await loaded.reset()).floats()).toEqual(await opening.floats());
  expect(loaded.largestMove).toBe(3);
});

test.each([
  [0, {}],
  [1, {}],
  [1, { flip: true, reverse: true }],
])("with %i frames skipped and %j, a control leads from the reference to the target", async (skipFrames, augment) => {
  const [data, size] = [join(folder, "pucks"), { width: 64, height: 64 }];
  await writeWorld("pucks", data, { clips: 2, frames: 12, force: true });
  const dataset = await openDataset(data, { window: 5, flows: true });
  const own = new Yoda({ ...SMALL, skipFrames }, { tokenizer: { ...shrinker(1), preprocessing: { size } } });
  const recipe = await yodaRecipe(own, dataset, { augment, training: { batch: 1 } });
  const batch = await recipe.batches({ key, batchSize: 24 }).batch(0);
  const [control, reference, target] = await Promise.all(
    [batch.control, batch.reference, batch.target].map((x) => x.floats()),
  );
  await dataset.dispose();

  const errors = { along: 0, against: 0 };
  for (let b = 0; b < 24; b++) {
    const at = (values: Float32Array, channel: number, x: number, y: number) =>
      values[
        ((3 * b + channel) * 64 + Math.min(63, Math.max(0, Math.round(y)))) * 64 +
          Math.min(63, Math.max(0, Math.round(x)))
      ];
    for (let pixel = 0; pixel < 64 * 64; pixel++) {
      const [x, y] = [pixel % 64, pixel >> 6];
      const [dx, dy, mask] = [0, 1, 2].map((channel) => at(control, channel, x, y));
      for (let c = 0; mask && c < 3; c++) {
        errors.along += (at(target, c, x + dx, y + dy) - at(reference, c, x, y)) ** 2;
        errors.against += (at(target, c, x - dx, y - dy) - at(reference, c, x, y)) ** 2;
      }
    }
  }
  expect(errors.along).toBeLessThan(errors.against / 10);
});

test("the preset clevrer has the paper's 110.2 M parameters in its regressor", async () => {
  const { value } = await readPreset(new URL("../presets/", import.meta.url), "clevrer");
  const { training, tokenizer: _, tokenizerShare, data, ...settings } = YodaPreset.parse(value);
  const large = new Yoda(settings, { tokenizer: { ...tokenizer, spec: { ...tokenizer.spec, latentWidth: 4 } } });
  const sizes = [...parametersOf([large.vector_field_regressor, large.project_actions]).values()].map(
    ({ size }) => size,
  );
  expect(sizes.reduce((a, b) => a + b) / 1e6).toBeCloseTo(110.2, 1);
});
