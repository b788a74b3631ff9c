import { compile, valueAndGrad } from "@reverie/tensor";
import { assert, describe, test } from "vitest";
import { asVideo, named, openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { VqVae, vqVaeLoss } from "../src/index.js";
import { ImageNetwork } from "../src/network/image.js";
import { sequence } from "../src/network/layers.js";

async function open() {
  const model = await VqVae.load(golden("vqvae-pixelcnn/vqvae_data_tiny.pth"));
  const expected = await openCase(golden("vqvae-pixelcnn/case.safetensors"), "vqvae.");
  return { model, expected, video: asVideo(expected.get("x")) };
}

describe.skipIf(missing(golden("vqvae-pixelcnn")))("the image VQ-VAE", () => {
  test("has the same activations, codes and reconstruction", async () => {
    const { model, expected, video } = await open();
    assert(model.network instanceof ImageNetwork);
    const { encoder, decoder } = model.network;
    const indices = await model.encode(video);
    await expected.matches({
      encoder_conv3: sequence(encoder.conv_stack.slice(0, 5), expected.get("x")),
      encoder_out: sequence(encoder.conv_stack, expected.get("x")),
      z_e: await model.encodeLatents(video),
      indices,
      z_q: model.network.lookUp(indices),
      decoder_res_out: sequence(decoder.inverse_conv_stack.slice(0, 2), expected.get("z_q")),
      x_hat: await model.decode(indices),
    });
  });

  test("has the same losses and gradients", async () => {
    const { model, expected, video } = await open();
    model.config.variance = await expected.get("data_variance").item();
    const { value, grads } = await compile(() => valueAndGrad(() => vqVaeLoss(model, video))(model.network))();
    await expected.matches({
      "loss.total": value.loss,
      "loss.reconstruction": value.metrics.reconstruction,
      "loss.embedding": value.metrics.quantization,
      perplexity: value.metrics.perplexity,
      ...named("grad.", expected.under("grad."), grads),
    });
  });
});
