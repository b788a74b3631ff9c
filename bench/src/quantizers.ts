import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import type { TaskOptions } from "@reverie/base";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { command, main } from "@reverie/command";
import { VectorCodec } from "@reverie/quantizers";
import { trainCodec } from "@reverie/quantizers/node";
import { runtimeSettings, tensor } from "@reverie/tensor";
import { z } from "zod";
import { withPython } from "./python.js";
import { inRepository, median, rounded, run } from "./timing.js";

const TRAIN = { seed: 1, rows: 32768 };
const TEST = { seed: 2, rows: 16384 };
const ROUNDS = 3;
const SETTINGS = [
  { width: 16, codebooks: 2, bits: 8, correlation: 0 },
  { width: 16, codebooks: 4, bits: 4, correlation: 0 },
  { width: 64, codebooks: 4, bits: 6, correlation: 0 },
  { width: 32, codebooks: 4, bits: 6, correlation: 0.9 },
];
/** Each trains once with its defaults, and encodes with each of these beams; undefined is its own. */
const METHODS = [
  ["additive", [undefined]],
  ["residual", [5, undefined]],
  ["product", [undefined]],
] as const;

type Setting = (typeof SETTINGS)[number];
const Score = z.object({ method: z.string(), mse: z.number(), trainSeconds: z.number(), encodeMs: z.number() });
type Score = z.infer<typeof Score>;

function mulberry32(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let word = Math.imul(state ^ (state >>> 15), state | 1);
    word ^= word + Math.imul(word ^ (word >>> 7), word | 61);
    return ((word ^ (word >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Standard normal vectors, in which each dimension follows the one before it by the correlation. */
function normalVectors({ width, correlation }: Setting, { seed, rows }: typeof TRAIN): NdArray {
  const uniform = mulberry32(seed);
  const values = new Float32Array(rows * width);
  for (let i = 0; i < values.length; i++) {
    values[i] = Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
    if (i % width > 0) values[i] = correlation * values[i - 1] + Math.sqrt(1 - correlation ** 2) * values[i];
  }
  return NdArray.from(values, [rows, width]);
}

async function milliseconds(task: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

async function compare(setting: Setting, python: string, folder: string, { signal }: TaskOptions): Promise<Score[]> {
  const { codebooks, bits } = setting;
  const [trainFile, testFile, out] = ["train.npy", "test.npy", "run"].map((name) => join(folder, name));
  const heldOut = normalVectors(setting, TEST);
  await writeFile(trainFile, encodeNpy(normalVectors(setting, TRAIN)));
  await writeFile(testFile, encodeNpy(heldOut));
  const vectors = tensor(heldOut.floats(), heldOut.shape);

  const scores: Score[] = [];
  for (const [method, beams] of METHODS) {
    const settings = { method, codebooks, bits };
    const trainSeconds =
      (await milliseconds(() => trainCodec(trainFile, { out, settings, force: true, signal }))) / 1000;
    for (const beam of beams) {
      const codec = await VectorCodec.load(out, { beam });
      // As for faiss, the error is that of decoded codes, and finding it warms the encoder up.
      const decoded = await codec.decode(await codec.encode(vectors, { signal }));
      const mse = await decoded.sub(vectors).square().mean().item();
      const times: number[] = [];
      while (times.length < ROUNDS) times.push(await milliseconds(() => codec.encode(vectors)));
      await codec.dispose();
      const name = method === "product" ? method : `${method}, beam ${codec.config.quantizer.beam}`;
      scores.push({ method: name, mse, trainSeconds, encodeMs: median(times) });
    }
  }
  const numbers = [codebooks, bits, runtimeSettings().threads, ROUNDS].map(String);
  const peer = await run(python, [inRepository("bench/faiss_peer.py"), trainFile, testFile, ...numbers], { signal });
  return [...scores, ...Score.array().parse(JSON.parse(peer.stdout))];
}

const quantizers = command({
  summary: "Measure held-out error, training time and encoding speed beside faiss",
  options: z.strictObject({
    setting: z.array(z.int().min(1).max(SETTINGS.length)).optional().describe("Measure only these, from 1 to 4"),
    python: z.string().optional().describe("A Python that has faiss (default: a throw-away environment)"),
  }),
  run: ({ setting: numbers = SETTINGS.map((_, i) => i + 1), python }, task) =>
    withPython(python, ["faiss-cpu"], async (interpreter) => {
      const folder = await mkdtemp(join(tmpdir(), "reverie-quantizers-"));
      const results: object[] = [];
      try {
        for (const [done, setting] of numbers.map((number) => SETTINGS[number - 1]).entries()) {
          task.onProgress({ task: "comparing", done, total: numbers.length });
          for (const { method, mse, trainSeconds, encodeMs } of await compare(setting, interpreter, folder, task)) {
            const vectorsPerMs = rounded(TEST.rows / encodeMs);
            results.push({ ...setting, method, mse, trainSeconds: rounded(trainSeconds), vectorsPerMs });
          }
        }
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
      return { processor: cpus()[0].model, threads: runtimeSettings().threads, results };
    }),
});

await main(quantizers, { name: "node bench/dist/quantizers.js", version: "0.1.0" });
