import { type Mode, mse } from "@reverie/nn";
import { compile, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { afterAll, beforeAll, describe, test, vi } from "vitest";
import { named, openCase } from "../../../../test/support/golden.js";
import { golden as goldenPath, missing } from "../../../../test/support/shared.js";
import { Refiner, River, riverLoss } from "../src/index.js";
import { riverPreset } from "../src/parts.js";
import {
  expectSameGeneration,
  expectSameUpdate,
  gradientsUnder,
  type Original,
  openOriginal,
  traced,
  trainingCase,
} from "./golden.js";

const root = goldenPath("river");

describe.skipIf(missing(root)).each([
  ["its own VQ-VAE and a layer norm", root],
  ["a VQGAN and a batch norm", `${root}/ldm_bn`],
])("RIVER with %s", (_, folder) => {
  let original: Original;
  let model: River;
  let lossIn: (own: River, mode?: Mode) => Tensor;
  const fresh = () => River.import(original.checkpoint, original);

  beforeAll(async () => {
    original = await openOriginal(folder);
    model = await fresh();
    const { batch, draws } = await trainingCase(model, original.golden, original.video);
    lossIn = (own, mode) => riverLoss(own, batch, randomKey(0).supply(draws), mode);
  });
  afterAll(() => Promise.all([model.dispose(), original.tokenizer.dispose()]));

  test("has the same activations, loss and gradients", async () => {
    const { golden } = original;
    const { loss, prediction, activations } = traced(model, golden, () => lossIn(model));
    await golden.matches({
      ...activations,
      "train.prediction": prediction,
      "train.loss": loss,
      ...gradientsUnder("grad.", model, golden, loss),
      ...gradientsUnder("grad_rows.", model, golden, loss),
    });
  });

  test("takes the same step of its optimizer", async () => {
    const [own, { checkpoint, config, golden }] = [await fresh(), original];
    await expectSameUpdate(own, checkpoint, riverPreset(config), golden, () => lossIn(own));
  });

  if (folder !== root)
    test("trains alike on batch statistics", async () => {
      const [own, { golden }] = [await fresh(), original];
      const pass = compile(() => {
        const { loss, prediction } = traced(own, golden, () => lossIn(own, { batchStats: true }));
        return {
          "train_bn.prediction": prediction,
          "train_bn.loss": loss,
          ...gradientsUnder("train_bn.grad.", own, golden, loss),
        };
      });
      await golden.matches(await pass());
      await golden.matches(named("train_bn.after.", golden.under("train_bn.after."), variablesOf(own)));
    });

  test("generates the same frames from one", () =>
    expectSameGeneration(model, original.golden, original.video, "rollout", { steps: 4, doubled: true }));

  if (folder === root)
    test("generates the same frames with a warm start", () =>
      expectSameGeneration(model, original.golden, original.video, "warm", { steps: 5, warmStart: 0.3 }));
});

test.skipIf(missing(root))("the refiner has the same activations, losses and gradients", async () => {
  const refiner = await Refiner.load(`${root}/refinement/checkpoint.pth`);
  const golden = await openCase(`${root}/refinement/case.safetensors`);
  const [previous, decoded] = golden.get("input").split(2, 1);
  const [block, body] = [refiner.body[0].body[0], refiner.body.at(-1)].map((part) => vi.spyOn(part, "forward").mock);
  const output = refiner.forward(previous, decoded);
  const loss = mse(output, golden.get("target"));
  await golden.matches({
    "act.body.0.body.0": block.results[0].value,
    "act.body": body.results[0].value,
    output: await refiner.refine(previous, decoded),
    loss,
    loss_l1: output.sub(golden.get("target")).abs().mean(),
    ...gradientsUnder("grad.", refiner, golden, loss),
  });
  await refiner.dispose();
});
