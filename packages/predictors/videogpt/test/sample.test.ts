import { decodeVideo, encodeVideo } from "@reverie/contracts";
import { concat, randomKey, stack, tensor, uniform } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { gather, randomCodes, randomPrior, SMALL_RESNET, shadeTokenizer } from "./support.js";

const key = randomKey(3);
const neighbours = { frames: 2, radius: 1 };
const layout = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [1, 0, 1, 0],
  [0, 1, 1, 1],
];

describe.each([
  ["the original's layers", {}, 1],
  ["neighbours and two codebooks", { neighbours, layers: 2 }, 2],
  ["a user's sparse layout", { attnType: "sparse", sparse: { block: 4, layout } }, 1],
  ["classes and a given frame", { classCond: true, nCondFrames: 1, resnet: SMALL_RESNET }, 1],
])("with %s", (_, settings, books) => {
  const prior = randomPrior(settings, { tokenizer: shadeTokenizer({ books }), data: { classes: ["a", "b"] } });
  const given = settings.nCondFrames && uniform(key, [2, 3, 1, 8, 8]);
  const labels = settings.classCond && randomCodes([2]).mod(2);
  const logitsOf = (codes) => stack(prior.forward(codes, { given, labels }), -2);

  test("a code changes only the logits of later ones", async () => {
    const codes = randomCodes([2, 4, 2, 2, books]);
    const before = await logitsOf(codes).floats();
    const changed = 5 * books;
    const values = await codes.ints();
    values[changed] = (values[changed] + 1) % 8;
    const after = await logitsOf(codes).floats();
    expect(Math.floor(after.findIndex((value, i) => value !== before[i]) / 8)).toBe(changed + 1);
  });

  test("decoding with the cache after a prefix equals the parallel pass", async () => {
    const prefix = randomCodes([2, 1, 2, 2, books]);
    const codes = await prior.sample({
      prefix,
      key,
      temperature: 0,
      given,
      class: labels && [...(await labels.ints())],
    });
    expect(await codes.slice(1, 0, 1).ints()).toEqual(await prefix.ints());
    expect(await codes.slice(1, 1).ints()).toEqual(await logitsOf(codes).argmax(-1).slice(1, 1).ints());
  });
});

test("a block sees only the blocks of its row in the layout", async () => {
  const prior = randomPrior({ attnType: "sparse", sparse: { block: 4, layout } });
  const codes = randomCodes([1, 4, 2, 2, 1]);
  const other = tensor(
    (await codes.ints()).map((code, i) => (i === 0 ? (code + 1) % 8 : code)),
    codes.shape,
  );
  const moved = await prior.forward(codes)[0].sub(prior.forward(other)[0]).abs().max([0, 2, 3, 4]).floats();
  expect([...moved].map((value) => value > 0)).toEqual([true, false, true, false]);
});

describe("past the window", () => {
  const tokenizer = shadeTokenizer({ window: 2 });
  const prior = randomPrior({ sequenceLength: 6, neighbours }, { tokenizer });

  test("each step is predicted from a full context", async () => {
    const codes = await prior.sample({ prefix: randomCodes([1, 8, 2, 2, 1]), frames: 4, key, temperature: 0 });
    expect(codes.shape).toEqual([1, 12, 2, 2, 1]);
    for (const end of [10, 12]) {
      const window = codes.slice(1, end - 6, end);
      expect(await window.slice(1, 4).ints()).toEqual(await prior.forward(window)[0].argmax(-1).slice(1, 4).ints());
    }
  });

  test("a rollout continues the end of its opening, and reports progress to the end", async () => {
    const prefix = randomCodes([1, 4, 2, 2, 1]);
    const opening = concat([uniform(key, [1, 3, 3, 8, 8]), await decodeVideo(tokenizer, prefix)], 2);
    const progress = [];
    const runs = await gather(
      prior.rollout(opening, { frames: 7, count: 2, key, onProgress: (p) => progress.push(p) }),
    );
    expect(runs.map((run) => run.shape[2])).toEqual([2, 2, 2, 1]);
    const expected = await decodeVideo(tokenizer, await prior.sample({ prefix, frames: 8, count: 2, key }));
    expect(await concat(runs, 2).floats()).toEqual(await expected.slice(2, 4, 11).floats());
    expect(await expected.slice(0, 0, 1).floats()).not.toEqual(await expected.slice(0, 1, 2).floats());
    expect(progress.at(-1)).toEqual({ task: "sampling", done: 32, total: 32 });
  });

  test("rollouts that overlap do not disturb each other", async () => {
    const roll = async (seed) =>
      concat(await gather(prior.rollout(undefined, { frames: 8, key: randomKey(seed) })), 2).floats();
    const alone = [await roll(1), await roll(2)];
    expect(await Promise.all([roll(1), roll(2)])).toEqual(alone);
    expect(alone[0]).not.toEqual(alone[1]);
  });

  test("an endless rollout stops at its signal", async () => {
    const controller = new AbortController();
    const onProgress = ({ done }) => done === 50 && controller.abort(new Error("enough"));
    const runs = prior.rollout(undefined, { frames: Infinity, key, signal: controller.signal, onProgress });
    await expect(gather(runs)).rejects.toThrow("enough");
  });
});

test.each([1, 3, 4, 11])(
  "a prior of one tokenizer window continues %i frames, half a window at a time",
  async (length) => {
    const tokenizer = shadeTokenizer({ stride: 2, window: 8 });
    const prior = randomPrior({ sequenceLength: 8 }, { tokenizer });
    const opening = uniform(key, [1, 3, length, 8, 8]);
    const video = concat(await gather(prior.rollout(opening, { frames: 13, key })), 2);
    const used = length > 3 ? 4 : 2;
    const prefix = (await encodeVideo(tokenizer, opening.slice(2, -Math.min(length, used)))).slice(1, 0, used / 2);
    expect(await (await prior.encodeOpening(opening)).prefix.ints()).toEqual(await prefix.ints());
    const expected = await decodeVideo(tokenizer, await prior.sample({ prefix, frames: 7, key }));
    expect(await video.floats()).toEqual(await expected.slice(2, used, used + 13).floats());
  },
);

test("a prior conditioned on frames slides on to frames of its own", async () => {
  const tokenizer = shadeTokenizer({ stride: 2, window: 8 });
  const prior = randomPrior({ sequenceLength: 8, nCondFrames: 1, resnet: SMALL_RESNET }, { tokenizer });
  const given = uniform(key, [1, 3, 1, 8, 8]);
  const video = concat(await gather(prior.rollout(given, { frames: 11, key, temperature: 0 })), 2);
  const first = await prior.sample({ given, key, temperature: 0 });
  const frames = await decodeVideo(tokenizer, first);
  const second = await prior.sample({ prefix: first.slice(1, 2), given: frames.slice(2, 4, 5), key, temperature: 0 });
  const expected = concat([frames.slice(2, 1), (await decodeVideo(tokenizer, second)).slice(2, 4)], 2);
  expect(await video.floats()).toEqual(await expected.floats());
});

test("int8 changes some codes of a wide prior, and few", async () => {
  const prior = randomPrior({ hiddenDim: 192, sequenceLength: 2 });
  const prefix = randomCodes([256, 1, 2, 2, 1]);
  const [exact, rough] = [await prior.sample({ prefix, key }), await prior.sample({ prefix, key, precision: "int8" })];
  const changed = await exact.eq(rough).not().slice(1, 1).cast("float32").mean().item();
  expect(changed).toBeGreaterThan(0);
  expect(changed).toBeLessThan(0.25);
});
