import { compile, randomKey, type Tensor, tensor, variablesOf } from "@reverie/tensor";
import { afterAll, beforeAll, describe, test } from "vitest";
import { named } from "../../../../test/support/golden.js";
import { golden as goldenPath, missing } from "../../../../test/support/shared.js";
import {
  expectSameGeneration,
  expectSameUpdate,
  gradientsUnder,
  type Original,
  openOriginal,
  traced,
  trainingCase,
} from "../../river/test/golden.js";
import { Yoda, type YodaBatch, yodaLoss, yodaPreset } from "../src/index.js";
import { controlOf, moveAt } from "../src/moves.js";

const folder = goldenPath("yoda");

describe.skipIf(missing(folder))("YODA", () => {
  let original: Original;
  let golden: Original["golden"];
  let model: Yoda;
  let batch: YodaBatch;
  let draws: Record<string, Tensor>;
  const fresh = () => Yoda.import(original.checkpoint, original);
  /** A coin of 0 drops a sample's conditions, and one of 1 keeps them. */
  const lossIn = (own, mode, coin = 1) => {
    const coins = tensor(new Float32Array(batch.distance.size).fill(coin));
    const drops = {
      "dropContext/coin": coins,
      "dropControl/coin": coins,
      "dropContext/noise": golden.get("skip.context_noise"),
      "dropControl/noise": golden.get("skip.action_noise"),
    };
    return yodaLoss(own, batch, randomKey(0).supply({ ...draws, ...drops }), mode);
  };

  beforeAll(async () => {
    original = await openOriginal(folder);
    ({ golden } = original);
    model = await fresh();
    const step = await trainingCase(model, golden, original.video);
    const [, frames, , height, width] = golden.get("flows").shape;
    const [flows, pixels] = [await golden.get("flows").floats(), await golden.get("train.flow_indices").ints()];
    const { samples } = model.config;
    const moves = step.target.map((time, b) => {
      const flow = flows.subarray((b * frames + time - 1) * 2 * height * width).subarray(0, 2 * height * width);
      return [...pixels.subarray(b * samples, (b + 1) * samples)].map((pixel) => moveAt(flow, pixel, width));
    });
    batch = { ...step.batch, control: controlOf(moves, { width, height }) };
    draws = step.draws;
  });
  afterAll(() => Promise.all([model.dispose(), original.tokenizer.dispose()]));

  test("has the same controls, activations, loss and gradients", async () => {
    const { loss, prediction, activations } = traced(model, golden, () => lossIn(model));
    await golden.matches({
      "train.sparse_flows": batch.control,
      "train.action_latents": model.flow_representation_network.backbone.forward(batch.control).transpose([0, 2, 1]),
      ...activations,
      "train.prediction": prediction,
      "train.loss": loss,
      ...gradientsUnder("grad.", model, golden, loss),
      ...gradientsUnder("grad_rows.", model, golden, loss),
    });
  });

  test("drops the context and the control alike", async () => {
    const { loss, prediction } = traced(model, golden, () => lossIn(model, { batchStats: false }, 0));
    await golden.matches({ "skip.prediction": prediction, "skip.loss": loss });
  });

  test("takes the same step of its optimizer", async () => {
    const own = await fresh();
    await expectSameUpdate(own, original.checkpoint, yodaPreset(original.config), golden, () => lossIn(own));
  });

  test("trains alike on batch statistics", async () => {
    const own = await fresh();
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

  test.each([
    ["rollout", "from one frame, past the end of its controls", { steps: 3 }],
    ["warm", "with a warm start and a horizon", { steps: 5, warmStart: 0.3, pastHorizon: 3 }],
    ["free", "with no controls", { steps: 2 }],
  ])("generates the same frames (%s) %s", (name, _, sampling) => {
    const controls = name === "free" ? undefined : golden.get(`${name}.sparse_flows`);
    return expectSameGeneration(model, golden, original.video, name, { ...sampling, controls });
  });
});
