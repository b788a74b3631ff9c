import { mergeSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { parametersOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { VqGan } from "../src/index.js";
import { parseVqGanPreset } from "../src/node/index.js";
import { PRESETS } from "../src/node/presets.js";
import { fromTaming } from "../src/node/taming.js";

const layer = (value) => ({ value, source: "my.yaml" });

test.each([
  ["f8_small", 8, 63_777_455],
  ["f8", 8, 67_717_295],
  ["f16", 16, 69_593_371],
])("the preset %s has the original's stride and parameters", async (name, stride, count) => {
  const { loss, data, training, ...settings } = parseVqGanPreset(await readPreset(PRESETS, name));
  const { spec, network } = new VqGan(settings);
  expect(spec.stride).toEqual([1, stride, stride]);
  expect([...parametersOf(network).values()].reduce((sum, { size }) => sum + size, 0)).toBe(count);
});

test.each([
  [{ groups: 32, width: 48 }, "32 groups do not divide 48; use 64"],
  [{ attention: [1] }, "expected levels from 0 to 0"],
  [{ multipliers: [1, 2] }, "only a block can change the width"],
])("%j is refused", async (change, message) => {
  const changed = mergeSettings(await readPreset(PRESETS, "tiny"), layer(change));
  expect(() => parseVqGanPreset(changed)).toThrow(message);
});

describe("a configuration of taming-transformers", () => {
  const ddconfig = {
    ch: 32,
    ch_mult: [1, 2, 4],
    num_res_blocks: 2,
    attn_resolutions: [16],
    resolution: 32,
    z_channels: 6,
  };
  const loss = { disc_start: 500, disc_weight: 0.8, disc_factor: 0.5, use_actnorm: true, codebook_weight: 2 };
  const whole = layer({
    model: { base_learning_rate: 1e-5, params: { embed_dim: 4, n_embed: 64, ddconfig, lossconfig: { params: loss } } },
    data: { params: { batch_size: 3, train: { params: { size: 48 } } } },
    lightning: { trainer: { accumulate_grad_batches: 2 } },
  });
  const changed = (model) => mergeSettings(whole, layer({ model }));

  test("becomes a preset", () => {
    expect(parseVqGanPreset(whole)).toMatchObject({
      attention: [1],
      quantizer: { bits: 6, commitment: 2, codebookWeight: 0.5 },
      loss: { adversarial: 0.4, start: 0.2, discriminator: { norm: "activation" } },
      data: { size: { width: 48, height: 48 } },
      training: { rate: expect.closeTo(6e-5, 10), batch: 3, accumulate: 2, steps: 2500 },
    });
  });

  test("keeps disc_start in steps, whatever the run's length", () => {
    expect([1000, 100].map((steps) => fromTaming(whole, steps).value.loss.start)).toEqual([0.5, 1]);
  });

  test.each([
    [{ target: "taming.models.vqgan.GumbelVQ" }, "expected taming.models.vqgan.VQModel"],
    [{ params: { ddconfig: { double_z: true } } }, "model.params.ddconfig.double_z"],
    [{ params: { ddconfig: { in_channels: 182 } } }, "only RGB"],
    [{ params: { lossconfig: { params: { disc_wieght: 1 } } } }, "disc_weight"],
  ])("with %j is refused", (model, message) => {
    expect(() => parseVqGanPreset(changed(model))).toThrow(message);
  });
});
