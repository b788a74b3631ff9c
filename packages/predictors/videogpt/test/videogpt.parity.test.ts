import { openCheckpoint, openSafetensors, readArrays } from "@reverie/checkpoint";
import { decodeVideo } from "@reverie/contracts";
import { arange, compile, oneHot, randomKey, relu, tensor, valueAndGrad } from "@reverie/tensor";
import { VqVae } from "@reverie/vqvae";
import { beforeAll, describe, expect, test } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { detectVideoGpt, VideoGpt, videoGptLoss } from "../src/index.js";
import { sparseLayout } from "../src/network/sparse.js";
import { expectClose } from "./support.js";

async function openCase(name: string) {
  const checkpoint = await openCheckpoint(golden("videogpt", name, "model.ckpt"));
  const tokenizer = await VqVae.import(checkpoint);
  const prior = await VideoGpt.import(checkpoint, { tokenizer });
  const arrays = await readArrays((await openSafetensors(golden("videogpt", name, "case.safetensors"))).arrays);
  const stored = Object.fromEntries(
    [...arrays].map(([key, array]) => [
      key,
      tensor(array.dtype === "float32" ? array.floats() : array.ints(), array.shape),
    ]),
  );
  const video = stored.video.mul(2);
  const given = prior.config.nCondFrames > 0 ? video.slice(2, 0, prior.config.nCondFrames) : undefined;
  const batch = { codes: stored.codes.rearrange("b t h w -> b t h w 1"), labels: stored.label, given };
  return { checkpoint, tokenizer, prior, stored, video, batch };
}

/** The activations that the golden files name, as far as the prior has them. */
function activations(prior: VideoGpt, { codes, labels, given }) {
  const flat = codes.rearrange("b t h w m -> b (t h w) m");
  const memories = given && prior.remember(given);
  const classes = labels && oneHot(labels.rearrange("b -> b 1"), prior.classes.length);
  const blocks = prior.config.attnType === "sparse" ? sparseLayout(prior.grid, prior.config.sparse) : undefined;
  const reach = { causal: true, blocks };
  const [first] = prior.attn_stack.attn_nets;
  const embed = prior.embed(flat, arange(flat.shape[1]));
  const normed = first.pre_attn_norm.forward(embed, classes);
  const attended = first.attn.forward(normed, first.attn.remember(normed), reach);
  const outputs = [embed];
  for (const [i, block] of prior.attn_stack.attn_nets.entries()) {
    outputs.push(block.forward(outputs[i], { reach, classes, memory: memories?.[i] }));
  }
  const resnet = given && prior.resnet.forward(given);
  return {
    embed,
    "block_first.pre_attn_norm": normed,
    "block_first.attn": attended,
    block_first: outputs[1],
    block_last: outputs.at(-1),
    norm: prior.features(flat, { labels, memories }),
    ...(given && {
      "resnet.group2": [...prior.resnet.stem, { forward: relu }, prior.resnet.group1, prior.resnet.group2].reduce(
        (x, layer) => layer.forward(x),
        given.mul(0.5),
      ),
      resnet,
      frame_cond: resnet.add(prior.cond_pos_embd.forward()),
      "block_first.enc_attn": first.enc_attn.forward(
        first.pre_enc_norm.forward(embed.add(attended), classes),
        memories[0],
      ),
    }),
  };
}

describe.skipIf(missing(golden("videogpt"))).each(["prior_uncond", "prior_class", "prior_frame", "prior_sparse"])(
  "%s",
  (name) => {
    let it: Awaited<ReturnType<typeof openCase>>;
    beforeAll(async () => {
      it = await openCase(name);
    });

    test("is detected, and its tokenizer gives the original's codes", async () => {
      expect(detectVideoGpt(it.checkpoint)).toBe(true);
      expect(await (await it.tokenizer.encode(it.video)).ints()).toEqual(await it.stored.codes.ints());
      await expectClose(it.tokenizer.vectors(it.batch.codes), it.stored.embeddings);
    });

    test("activations and logits", async () => {
      const { prior, batch, stored } = it;
      const run = compile((inputs) => ({
        found: activations(prior, inputs),
        logits: prior.forward(inputs.codes, inputs),
      }));
      const { found, logits } = await run(batch);
      for (const [key, value] of Object.entries(found)) await expectClose(value, stored[`act.${key}`], key);
      await expectClose(logits[0], stored.logits);
      if (stored.block_layout) {
        const { allowed } = sparseLayout(prior.grid, prior.config.sparse);
        expect(Int32Array.from(allowed.flat(), Number)).toEqual(await stored.block_layout.ints());
      }
      await run.dispose();
    });

    test("loss and gradients", async () => {
      const names = Object.keys(it.stored).flatMap((key) =>
        key.startsWith("grad.") ? [key.slice("grad.".length)] : [],
      );
      const run = compile((batch) => {
        const { value, grads } = valueAndGrad(videoGptLoss)(it.prior, batch);
        return { loss: value.loss, grads: names.map((key) => grads.get(key)) };
      });
      const { loss, grads } = await run(it.batch);
      await expectClose(loss, it.stored.loss);
      expect(names).not.toHaveLength(0);
      for (const [i, key] of names.entries()) await expectClose(grads[i], it.stored[`grad.${key}`], key);
      await run.dispose();
    });

    test("replayed sampling", async () => {
      const { prior, stored, batch, tokenizer } = it;
      const frames = stored["sample.uniform"].split(prior.grid[0], 1);
      const key = randomKey(0).supply(
        Object.fromEntries(frames.map((draws, t) => [`codes/${t}`, draws.rearrange("b n -> b n 1")])),
      );
      const count = batch.given ? 1 : batch.codes.shape[0];
      const codes = await prior.sample({
        key,
        count,
        given: batch.given,
        class: batch.labels && [...(await batch.labels.ints())],
      });
      expect(await codes.ints()).toEqual(await stored["sample.codes"].ints());
      await expectClose(prior.forward(codes, batch)[0], stored["sample.logits"]);
      await expectClose((await decodeVideo(tokenizer, codes)).clamp(-1, 1).add(1).div(2), stored["sample.video"]);
      await prior.dispose();
    });
  },
);
