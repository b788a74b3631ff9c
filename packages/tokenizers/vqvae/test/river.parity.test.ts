import { training } from "@reverie/nn";
import { compile, valueAndGrad } from "@reverie/tensor";
import { assert, describe, expect, test } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { VqVae, vqVaeLoss } from "../src/index.js";
import { sequence } from "../src/network/layers.js";
import { RiverNetwork } from "../src/network/river.js";
import { asVideo, named, openCase } from "./support.js";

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
    const activations = await compile(() => {
      const small = sequence(encoder.residuals, encoder.conv_in.forward(expected.get("images").slice(0, 0, 1)));
      const core = decoder.core(decoder.conv_in.forward(expected.get("quantized").slice(0, 0, 1)));
      return {
        "act.encoder.residuals": small,
        "act.encoder.post_attn_residual": encoder.core(small),
        "act.decoder.residuals.0": sequence(decoder.residuals[0], core),
        quantized: model.network.lookUp(codes),
      };
    })();
    await expected.matches({ ...activations, latents, codes, reconstruction: await model.decodeLatents(latents) });
  });

  test("has the same losses and gradients", async () => {
    const { model, expected, video } = await open();
    const { value, grads } = await compile(() => valueAndGrad(() => vqVaeLoss(model, video))(model.network))();
    await expected.matches({ loss: value.loss, "loss.quant": value.metrics.quantization });
    await expected.matches(named("grad.", expected.under("grad."), grads));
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
