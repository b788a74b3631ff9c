import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { full, randomKey } from "@reverie/tensor";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { trainVideoGpt } from "../src/node/index.js";
import { gather, randomPrior, SMALL_RESNET, shadeTokenizer } from "./support.js";

const folder = scratchFolder();
const key = randomKey(0);
const tokenizer = shadeTokenizer();
const classed = () => randomPrior({ classCond: true }, { tokenizer, data: { classes: ["cats", "dogs"] } });
const conditioned = () => randomPrior({ nCondFrames: 2, resnet: SMALL_RESNET });
const sparse = (settings) => randomPrior({ attnType: "sparse", sparse: settings });

function trainOn(values, shape) {
  const data = join(folder, "codes.npy");
  writeFileSync(data, encodeNpy(NdArray.from(values, shape)));
  return trainVideoGpt({ data, out: join(folder, "run"), steps: 1, settings: { sequenceLength: 4 } });
}

test.each([
  [/did you mean "hiddenDim"/, () => randomPrior({ hidden_dim: 24 })],
  [/hiddenDim: must be a multiple of 3/, () => randomPrior({ hiddenDim: 32 })],
  [/heads: there are more heads than channels/, () => randomPrior({ heads: 25 })],
  [
    /does not divide 5 frames; use 4 or 6/,
    () => randomPrior({ sequenceLength: 5 }, { tokenizer: shadeTokenizer({ stride: 2 }) }),
  ],
  [/needs a tokenizer/, () => randomPrior({}, {})],
  [/the data has no classes/, () => randomPrior({ classCond: true })],
  [/blocks of 32 do not tile the 4×2×2 grid of codes; use 2/, () => sparse({})],
  [/give 2 rows of 2/, () => sparse({ block: 8, layout: [[1]] })],
  [/every block must see itself/, () => sparse({ block: 16, layout: [[0]] })],
  [/no class "dog"; did you mean "dogs"/, () => classed().sample({ key, class: "dog" })],
  [/no class "2"/, () => classed().sample({ key, class: 2 })],
  [/got 2 for 3 samples/, () => classed().sample({ key, count: 3, class: [0, 1] })],
  [/trained without classes/, () => randomPrior().sample({ key, class: 0 })],
  [/topP: expected at most 1/, () => randomPrior().sample({ key, topP: 2 })],
  [/frames: expected a whole number/, () => randomPrior().sample({ key, frames: 0.5 })],
  [/prefix: expected int32 codes/, () => randomPrior().sample({ key, prefix: full([1, 1, 3, 3, 1], 0, "int32") })],
  [/8 is outside 0 to 7/, () => randomPrior().sample({ key, prefix: full([1, 1, 2, 2, 1], 8, "int32") })],
  [/read it at size 8x8/, () => gather(randomPrior().rollout(full([1, 3, 2, 16, 16], 0), { key, frames: 1 }))],
  [/conditioned on 2 opening frames but got 0/, () => gather(conditioned().rollout(undefined, { key, frames: 1 }))],
  [/given: expected shape \[1, 3, 2/, () => conditioned().sample({ key, given: full([1, 3, 1, 8, 8], 0) })],
  [/need clips of 4 latent frames, but it has 3/, () => trainOn(new Int32Array(6), [2, 3, 1, 1])],
  [/-1 is outside/, () => trainOn(new Int32Array(8).fill(-1), [2, 4, 1, 1])],
  [/footage needs a tokenizer/, () => trainVideoGpt({ data: "synth:balls", out: join(folder, "run") })],
])("refuses with %s", async (message, attempt) => {
  const outcome = (async () => attempt())();
  await expect(outcome).rejects.toThrow(message);
  await expect(outcome).rejects.toBeInstanceOf(InputError);
});
