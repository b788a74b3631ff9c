import { openCheckpoint } from "@reverie/checkpoint";
import { training } from "@reverie/nn";
import { compile, randomKey, relu, valueAndGrad, variablesOf } from "@reverie/tensor";
import { assert, describe, expect, test } from "vitest";
import { named, openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { detectVqVae, VqVae, vqVaeLoss } from "../src/index.js";
import { sequence } from "../src/network/layers.js";
import { VideoNetwork } from "../src/network/video.js";

async function open(folder: string) {
  const model = await VqVae.load(golden("videogpt", folder, "model.ckpt"));
  const expected = await openCase(golden("videogpt", folder, "case.safetensors"));
  // The original's pixels are in [-0.5, 0.5].
  return { model, expected, video: expected.get("video").mul(2) };
}

describe.skipIf(missing(golden("videogpt"))).each(["vqvae", "vqvae_b"])("VideoGPT's %s", (folder) => {
  test("has the same activations", async () => {
    const { model, expected } = await open(folder);
    const { network } = model;
    assert(network instanceof VideoNetwork);
    const { encoder, decoder } = network;
    const activations = compile(() => {
      const video = expected.get("video");
      const last = encoder.conv_last.forward(encoder.convs.reduce((x, conv) => relu(conv.forward(x)), video));
      const block = sequence(encoder.res_stack.slice(0, 1), last);
      const { vectors } = network.quantize(network.encode(video.mul(2)));
      const stack = sequence(decoder.res_stack, network.post_vq_conv.forward(vectors));
      return {
        "act.encoder.convs.0": encoder.convs[0].forward(video),
        "act.encoder.conv_last": last,
        "act.encoder.res_stack.0.axial": block.sub(last),
        "act.encoder.res_stack.0": block,
        "act.encoder": encoder.forward(video),
        quantized: vectors,
        "act.decoder.res_stack": stack,
        "act.decoder.convts.0": decoder.convts[0].forward(stack),
      };
    });
    await expected.matches(await activations());
  });

  test("encodes and decodes alike", async () => {
    const { model, expected, video } = await open(folder);
    const codes = await model.encode(video);
    const recon = (await model.decode(codes)).mul(0.5);
    await expected.matches({ codes, recon, "act.pre_vq_conv": await model.encodeLatents(video) });
  });

  test("has the same losses and gradients", async () => {
    const { model, expected, video } = await open(folder);
    const { value, grads } = await compile(() => valueAndGrad(() => vqVaeLoss(model, video))(model.network))();
    const { reconstruction, quantization, perplexity } = value.metrics;
    await expected.matches({ loss: value.loss, recon_loss: reconstruction, commitment_loss: quantization, perplexity });
    await expected.matches(named("grad.", expected.under("grad."), grads));
  });

  test("makes the same training pass", async () => {
    const { model, expected, video } = await open(folder);
    const { network } = model;
    const key = randomKey(0).supply({ "restart/rows": expected.get("train.restart_rows") });
    const { value, grads } = await compile(() => {
      const result = valueAndGrad(() => vqVaeLoss(model, video, key, training()))(network);
      network.quantizer.update(result.value.statistics);
      return result;
    })();
    await expected.matches({ "train.loss": value.loss, "train.commitment_loss": value.metrics.quantization });
    await expected.matches(named("train.grad.", expected.under("train.grad."), grads));
    await expected.matches(named("train.after.", expected.under("train.after."), variablesOf(network)));

    const { network: fresh } = (await open(folder)).model;
    await expected.matches({
      "train.codes": await compile(() => fresh.quantize(fresh.encode(video, training())).codes)(),
    });
  });
});

describe.skipIf(missing(golden("videogpt")))("the VQ-VAE inside a prior", () => {
  test.each(["prior_uncond", "prior_sparse"])("of %s loads without its flags", async (folder) => {
    const { model, expected, video } = await open(folder);
    const codes = await model.encode(video);
    await expected.matches({ codes, embeddings: model.vectors(codes) });
  });

  test("does not make the prior pass for a VQ-VAE", async () => {
    expect(detectVqVae(await openCheckpoint(golden("videogpt/prior_uncond/model.ckpt")))).toBe(false);
    expect(detectVqVae(await openCheckpoint(golden("videogpt/vqvae/model.ckpt")))).toBe(true);
  });
});
