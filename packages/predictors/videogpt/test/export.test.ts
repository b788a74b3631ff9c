import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { full, randomKey, scalar, tensor, uniform } from "@reverie/tensor";
import { openOnnxModel } from "@reverie/tensor/node";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { expectClose, randomPrior, SMALL_RESNET, shadeTokenizer } from "./support.js";

const folder = scratchFolder();

test.each([
  ["neighbours", { neighbours: { frames: 1 }, sampling: { temperature: 0.8, topK: 5 } }],
  ["sparse attention", { attnType: "sparse", sparse: { block: 2, local: 1 } }],
  ["classes and a given frame", { classCond: true, nCondFrames: 1, resnet: SMALL_RESNET }],
])("the ONNX graphs of a prior with %s give its logits and its samples", async (_, settings) => {
  const parts = { tokenizer: shadeTokenizer({ books: 2 }), data: { classes: ["a", "b"] } };
  const prior = randomPrior({ ...settings, sequenceLength: 2 }, parts);
  for (const { files } of prior.toOnnx()) for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  const open = (name) => openOnnxModel(join(folder, `${name}.onnx`));
  const given = settings.nCondFrames && uniform(randomKey(1), [1, 3, 1, 8, 8]);
  const labels = settings.classCond && { labels: full([1], 1, "int32") };

  const uniforms = uniform(randomKey(2), [1, 8, 2]);
  const key = randomKey(0).supply({ "codes/0": uniforms.slice(1, 0, 4), "codes/1": uniforms.slice(1, 4) });
  const codes = await prior.sample({ key, given, class: labels && "b" });

  const logits = await (await open("logits")).run({ codes, ...labels, ...(given && { given }) });
  for (const [m, expected] of prior.forward(codes, { ...labels, given }).entries()) {
    await expectClose(logits[`logits.${m}`], expected);
  }

  const step = await open("step");
  const memories = given && (await (await open("memory")).run({ given }));
  const caches = step.inputs.filter(({ name }) => name.startsWith("state."));
  const state = Object.fromEntries(caches.map(({ name, shape }) => [name, full(shape, 0)]));
  const drawn = new Int32Array(16);
  for (let i = 0; i < 8; i++) {
    const here = { position: scalar(i, "int32"), uniforms: uniforms.slice(1, i, i + 1).reshape([1, 2]) };
    const result = await step.run({ codes: tensor(drawn, [1, 8, 2]), ...here, ...labels, ...memories, ...state });
    drawn.set(await result.drawn.ints(), 2 * i);
    for (const { name } of caches) state[name] = result[name.replace("state", "next")];
  }
  expect(drawn).toEqual(await codes.ints());
});
