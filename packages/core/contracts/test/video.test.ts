import { InputError } from "@reverie/base";
import { full, type Tensor, tensor } from "@reverie/tensor";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Block, joinInTime } from "../src/block.js";
import {
  decodeVideo,
  decodeVideoLatents,
  encodeStream,
  encodeVideo,
  type LatentTokenizer,
  reconstructStream,
} from "../src/index.js";
import { sharesOf, tilesAlong } from "../src/tiles.js";
import { contents, footage, verbatim } from "./support.js";

const SEEDED = { seed: 1, numRuns: 40 };
const upTo = (max: number) => fc.integer({ min: 1, max });

async function join(runs: Iterable<Tensor> | AsyncIterable<Tensor>) {
  const blocks = [];
  for await (const run of runs) blocks.push(await Block.of(run));
  return contents(joinInTime(blocks).toTensor());
}

describe("windows", () => {
  test("bring any length through a tokenizer of one window, however the frames arrive", async () => {
    const lengths = fc.array(upTo(7), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(upTo(2), upTo(3), upTo(2), lengths, async (step, steps, batch, lengths) => {
      const tokenizer = verbatim([step, 2, 1], step * steps);
      const runs = lengths.map((frames, i) => footage([batch, 3, frames, 4, 3], i));
      const whole = await join(runs);
      expect(await join(reconstructStream(tokenizer, runs))).toEqual(whole);

      const frames = whole.shape[2];
      const codes = await encodeVideo(tokenizer, tensor(whole.values, whole.shape));
      expect(codes.shape).toEqual([batch, Math.ceil(frames / (step * steps)) * steps, 2, 3, 6 * step]);
      expect(await join(encodeStream(tokenizer, runs))).toEqual(await contents(codes));
      expect(await contents(await decodeVideo(tokenizer, codes, { frames }))).toEqual(whole);
    });
    await fc.assert(property, SEEDED);
  });

  test("fill the last one with its final frame", async () => {
    const tokenizer = verbatim([1, 1, 1], 4);
    const video = tensor([0, 0.5, 0.125, 0.25, 0.375, 0], [1, 3, 2, 1, 1]);
    const codes = await encodeVideo(tokenizer, video);
    expect([...(await codes.ints())]).toEqual([0, 1, 3, 4, 2, 0, 4, 2, 0, 4, 2, 0]);
  });

  test("give codes before the video ends", async () => {
    function* endless() {
      for (;;) yield footage([1, 3, 1, 2, 2]);
    }
    const first = await encodeStream(verbatim([2, 1, 1]), endless())
      [Symbol.asyncIterator]()
      .next();
    expect(first.value.shape).toEqual([1, 1, 2, 2, 6]);
  });
});

describe("tiles", () => {
  test("share out every position exactly once", () => {
    const property = fc.property(upTo(400), upTo(70), upTo(4), fc.boolean(), (total, longest, scale, mix) => {
      const sums = new Array(total * scale).fill(0);
      for (const tile of tilesAlong(total, longest)) {
        const shares = sharesOf(tile, scale, mix);
        expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
        for (const [i, share] of shares.entries()) sums[tile.start * scale + i] += share;
      }
      expect(sums.length).toBe(total * scale);
      expect(Math.max(...sums.map((sum) => Math.abs(sum - 1)))).toBeLessThan(1e-9);
    });
    fc.assert(property, { ...SEEDED, numRuns: 300 });
  });

  test.each([
    [4, 600],
    [600, 4],
    [260, 258],
  ])("of a frame of %i by %i lose no code", async (height, width) => {
    const video = footage([1, 3, 1, height, width]);
    const tokenizer = verbatim([1, 2, 2]);
    const codes = await encodeVideo(tokenizer, video);
    const same = async (a: Tensor, b: Tensor) => String(await a.data()) === String(await b.data());
    expect(await same(codes, await tokenizer.encode(video))).toBe(true);
    const [decoded, values] = [await (await decodeVideo(tokenizer, codes)).floats(), await video.floats()];
    expect(decoded.every((value, i) => Math.abs(value - values[i]) < 1e-6)).toBe(true);
  });

  /** Decodes a single row of pixels with `pixel`, and notes how wide a row it is given. */
  async function decodeRow(width: number, pixel: (row: Float32Array, x: number) => number) {
    const widths = new Set<number>();
    async function run(latents: Tensor) {
      const [values, length] = [await latents.floats(), latents.shape[4]];
      widths.add(length);
      const rowOf = (i: number) => values.subarray(i - (i % length), i - (i % length) + length);
      return tensor(
        values.map((_, i) => pixel(rowOf(i), i % length)),
        latents.shape,
      );
    }
    const spec = { stride: [1, 1, 1], window: 1, latentWidth: 3 } as const;
    const tokenizer: LatentTokenizer = { spec, identity: () => "row", encodeLatents: run, decodeLatents: run };
    const ramp = Array.from({ length: 3 * width }, (_, i) => (i % width) / width);
    const latents = tensor(ramp, [1, 3, 1, 1, width]);
    const tiled = (await (await decodeVideoLatents(tokenizer, latents)).floats()).slice(0, width);
    expect([...widths]).toEqual([256]);
    return { tiled, whole: await (await run(latents)).floats() };
  }

  test("change nothing for a network that sees 16 pixels to each side", async () => {
    const { tiled, whole } = await decodeRow(1024, (row, x) => (row[x - 16] ?? 0) + (row[x + 16] ?? 0));
    expect(Math.max(...tiled.map((value, x) => Math.abs(value - whole[x])))).toBeLessThan(1e-6);
  });

  test("fade into each other for a network that sees everything", async () => {
    const { tiled } = await decodeRow(1024, (row) => row[0]);
    const betweenTiles = 192 / 1024;
    expect(tiled[1023] - tiled[0]).toBeCloseTo(4 * betweenTiles);
    expect(Math.max(...tiled.slice(1).map((value, x) => Math.abs(value - tiled[x])))).toBeLessThan(betweenTiles / 30);
  });
});

describe("refusals", () => {
  const tokenizer = verbatim([1, 2, 2]);
  const liar = { ...tokenizer, spec: { ...tokenizer.spec, stride: [1, 4, 4] as const } };
  const codes = (value: number) => full([1, 1, 1, 1, 12], value, "int32");
  test.each([
    [() => encodeVideo(tokenizer, footage([1, 3, 1, 4, 5])), /does not divide 5x4; use size 4x4 or 6x4/],
    [() => encodeVideo(tokenizer, footage([1, 3, 4, 4])), /takes video as float32 \[batch, 3, frames, height, width\]/],
    [() => encodeVideo(tokenizer, []), /at least one frame/],
    [() => encodeVideo(tokenizer, [footage([1, 3, 1, 2, 2]), footage([1, 3, 1, 2, 4])]), /bring all to one size/],
    [() => encodeVideo(liar, footage([1, 3, 1, 4, 4])), /gave int32 \[1, 1, 2, 2, 12\] where its spec promises/],
    [() => decodeVideo(tokenizer, codes(5)), /5 is outside 0 to 4/],
    [() => decodeVideo(tokenizer, codes(-1)), /-1 is outside 0 to 4/],
    [() => decodeVideo(tokenizer, codes(0), { frames: 0 }), /give 1 or more/],
  ])("case %# names the cause", async (run, message) => {
    const error = await (async () => run())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
