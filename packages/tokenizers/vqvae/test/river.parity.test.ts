import { training } from "@reverie/nn";
import { compile, type Tensor, tensor, valueAndGrad } from "@reverie/tensor";
import { assert, describe, expect, test, vi } from "vitest";
import { asVideo, named, openCase, TOLERANCE } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { VqVae, vqVaeLoss } from "../src/index.js";
import { sequence } from "../src/network/layers.js";
import { RiverNetwork } from "../src/network/river.js";

const activations = vi.hoisted(() => ({ intercept: (x: Tensor) => x }));

vi.mock("@reverie/tensor", async (original) => {
  const real = await original<typeof import("@reverie/tensor")>();
  return { ...real, leakyRelu: (x: Tensor, slope: number) => real.leakyRelu(activations.intercept(x), slope) };
});

/** How far float32 rounding moves an activation: half of what the golden files' README allows against float64. */
const ROUNDING = 5e-6;

/** The values whose sign rounding could change, the closest to zero first. */
async function nearZero(layers: readonly Tensor[]) {
  const found = [];
  for (const [layer, values] of layers.entries()) {
    for (const [index, input] of (await values.floats()).entries()) {
      if (Math.abs(input) < ROUNDING) found.push({ layer, index, input });
    }
  }
  return found.sort((a, b) => Math.abs(a.input) - Math.abs(b.input));
}

async function open() {
  const model = await VqVae.load(golden("river/vqvae.pth"));
  const expected = await openCase(golden("river/vqvae.case.safetensors"));
  return { model, expected, video: asVideo(expected.get("images")) };
}

describe.skipIf(missing(golden("river")))("RIVER's VQ-VAE", () => {
  test("has the same activations, codes and reconstruction", async () => {
    const { model, expected, video } = await open();
    assert(model.network instanceof RiverNetwork);
    const { encoder, decoder } = model.network;
    const [latents, codes] = [await model.encodeLatents(video), await model.encode(video)];
    const inner = await compile(() => {
      const small = sequence(encoder.residuals, encoder.conv_in.forward(expected.get("images").slice(0, 0, 1)));
      const core = decoder.core(decoder.conv_in.forward(expected.get("quantized").slice(0, 0, 1)));
      return {
        "act.encoder.residuals": small,
        "act.encoder.post_attn_residual": encoder.core(small),
        "act.decoder.residuals.0": sequence(decoder.residuals[0], core),
        quantized: model.network.lookUp(codes),
      };
    })();
    await expected.matches({ ...inner, latents, codes, reconstruction: await model.decodeLatents(latents) });
  });

  // A leaky ReLU has two slopes at zero, and rounding decides which one an input that close gets. One such choice
  // moves these gradients by 1e-3. So the gradients must match for some choice of sides, at the usual tolerance.
  test("has the same losses and gradients", async () => {
    const { model, expected, video } = await open();
    const run = compile((nudges: Tensor[]) => {
      const inputs: Tensor[] = [];
      activations.intercept = (x) => x.add(nudges[inputs.push(x) - 1] ?? 0);
      const { value, grads } = valueAndGrad(() => vqVaeLoss(model, video))(model.network);
      activations.intercept = (x) => x;
      return { value, inputs, grads: named("grad.", expected.under("grad."), grads) };
    });
    const worst = async (grads: Record<string, Tensor | undefined>) =>
      Math.max(...(await Promise.all(Object.entries(grads).map(([name, grad]) => expected.error(name, grad)))));

    let { value, inputs, grads } = await run([]);
    await expected.matches({ loss: value.loss, "loss.quant": value.metrics.quantization });

    const nudges = inputs.map(({ size }) => new Float32Array(size));
    const undecided = await nearZero(inputs);
    // Twice, since a large effect hides a small one.
    for (const { layer, index, input } of [...undecided, ...undecided]) {
      if ((await worst(grads)) <= TOLERANCE) break;
      if (nudges[layer][index] !== 0) continue;
      nudges[layer][index] = input > 0 ? -2 * ROUNDING : 2 * ROUNDING;
      const other = await run(nudges.map((nudge, i) => tensor(nudge.slice(), inputs[i].shape)));
      if ((await worst(other.grads)) < 0.9 * (await worst(grads))) grads = other.grads;
      else nudges[layer][index] = 0;
    }
    await expected.matches(grads);
  });

  test("decodes alike on batch statistics", async () => {
    const { model, expected } = await open();
    const decode = compile(() => model.network.decode(asVideo(expected.get("quantized")), training()));
    await expected.matches({ "train_bn.reconstruction": await decode() });
  });

  test("is the one inside the predictor's checkpoint", async () => {
    const inside = await VqVae.load(golden("river/model.pth"));
    expect(await inside.identity()).toBe(await (await open()).model.identity());
  });
});
