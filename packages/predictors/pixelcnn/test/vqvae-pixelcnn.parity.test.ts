import { compile, randomKey, valueAndGrad } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { named, openCase } from "../../../../test/support/golden.js";
import { golden, missing, scratchFolder } from "../../../../test/support/shared.js";
import { VqVae } from "../../../tokenizers/vqvae/dist/index.js";
import { PixelCnn, pixelCnnLoss } from "../src/index.js";

const MASKED = "layers.0.horiz_stack.weight";

async function open() {
  const tokenizer = await VqVae.load(golden("vqvae-pixelcnn/vqvae_data_tiny.pth"));
  const prior = await PixelCnn.load(golden("vqvae-pixelcnn/LATENT_BLOCK_pixelcnn.pt"), { tokenizer });
  const expected = await openCase(golden("vqvae-pixelcnn/case.safetensors"), "pixelcnn.");
  const batch = { codes: expected.get("codes").rearrange("b h w -> b 1 h w 1"), labels: expected.get("labels") };
  return { tokenizer, prior, expected, batch };
}

describe.skipIf(missing(golden("vqvae-pixelcnn")))("the gated PixelCNN", () => {
  const folder = scratchFolder();

  test("has the same streams and logits", async () => {
    const { prior, expected, batch } = await open();
    const run = compile(() => {
      const embedded = prior.embedding.forward(batch.codes).rearrange("b 1 h w d -> b d h w");
      const first = prior.layers[0].vertical(embedded, batch);
      return {
        layer0_v: first.stream,
        layer0_h: prior.layers[0].horizontal(embedded, first.hint),
        last_h: prior.horizontal(embedded, prior.vertical(embedded, batch)),
        logits: prior.forward(batch)[0].rearrange("b 1 h w k -> b k h w"),
      };
    });
    await expected.matches(await run());
  });

  test("has the same loss and gradients", async () => {
    const { prior, expected, batch } = await open();
    const { value, grads } = await compile(() => valueAndGrad(pixelCnnLoss)(prior, batch))();
    // The original reports gradients for its masked taps, which change no output. Here they are zero.
    const original = expected.get(`grad.${MASKED}`);
    const [masked, kept] = [original.slice(3, -1), original.shape[3] - 1];
    const ours = new Map([
      ...grads,
      ["embedding.weight", grads.get("embedding.tables.0.weight") ?? expect.fail("no embedding")],
      [MASKED, masked.pad(3, kept, 0).add(grads.get(MASKED) ?? expect.fail("no first layer"))],
    ]);
    await expected.matches({ loss: value.loss, ...named("grad.", expected.under("grad."), ours) });
  });

  test("draws the same likeliest codes and pictures, also once it is a model folder", async () => {
    const { tokenizer, prior, expected, batch } = await open();
    await prior.save(folder);
    const labels = [...(await batch.labels.ints())];
    for (const model of [prior, await PixelCnn.load(folder, { tokenizer })]) {
      const codes = await model.sample({ key: randomKey(0), count: labels.length, class: labels, temperature: 0 });
      await expected.matches({ greedy_codes: codes, greedy_images: await tokenizer.decode(codes) });
    }
  });
});
