import { writeFile } from "node:fs/promises";
import { settingsFromAssignments } from "@reverie/base";
import { readSettings, writeAtomically } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { type Command, command } from "@reverie/command";
import { complexity as countOperations, QuantizerConfig, VectorCodec } from "@reverie/quantizers";
import { z } from "zod";

const count = z.int().positive();
const path = (placeholder: string, description: string): z.ZodString =>
  z.string().describe(description).meta({ placeholder });

const model = path("DIR", "Folder that `train` wrote");
const vectors = path("FILE", "A .npy file with a vector in each row");
const out = path("FILE", "The .npy file to write").endsWith(".npy", "must end in .npy");

const { shape } = QuantizerConfig;
const codebooks = shape.codebooks.unwrap();
const bits = shape.bits.unwrap();
const beam = shape.beam.unwrap().optional().describe("Candidates that residual and additive search keep");

/** These have no defaults of their own, which would override --config and --init. */
const quantizerFlags = {
  method: shape.method.unwrap().optional().describe("How to quantize (default: vq)"),
  codebooks: codebooks.optional().describe("Codes for each vector (default: 1)"),
  bits: bits.optional().describe("Bits in each code (default: 8)"),
  beam: beam.describe(`${beam.description} (default: 16)`),
  gradient: shape.gradient.unwrap().optional().describe("How gradients pass the search (default: straight-through)"),
  learning: shape.learning.unwrap().optional().describe("How entries learn (default: gradient)"),
  start: shape.start.unwrap().optional().describe("How entries start (default: kmeans)"),
};

export const train = (summary: string): Command =>
  command({
    summary,
    options: z.strictObject({
      data: vectors,
      out: path("DIR", "Run folder to write"),
      ...quantizerFlags,
      config: path("FILE", "Settings in YAML or JSON").optional(),
      set: z.array(z.string()).default([]).describe("Change one setting").meta({ placeholder: "KEY=VALUE" }),
      init: path("DIR", "Fine-tune this quantizer: its entries and settings, with a fresh optimizer").optional(),
      steps: count.optional().describe("Steps in all (default: 1500)"),
      minutes: z.number().positive().optional().describe("Wall-clock minutes in all, instead of --steps"),
      batch: count.optional().describe("Vectors in a micro-batch (default: 512)"),
      accumulate: count.optional().describe("Micro-batches in a step"),
      seed: z.int().default(0).describe("Same seed, same result"),
      stopAt: count.optional().describe("Pause after this step").meta({ placeholder: "STEP" }),
      patience: count.optional().describe("Stop after this many validations without a new best"),
      resume: z.boolean().default(false).describe("Go on from the newest checkpoint"),
      resumeStep: z.int().nonnegative().optional().describe("Go on from the checkpoint of this step"),
      force: z.boolean().default(false).describe("Replace a run or a model at --out"),
    }),
    async run({ data, config, set, batch, accumulate, ...options }, context) {
      const { method, codebooks, bits, beam, gradient, learning, start, ...run } = options;
      const flags = { method, codebooks, bits, beam, gradient, learning, start, training: { batch, accumulate } };
      const file = config === undefined ? [] : [await readSettings(config)];
      const layers = [...file, { value: flags, source: "flags" }, settingsFromAssignments(set)];
      const { trainCodec } = await import("@reverie/quantizers/node");
      const { status, folder, report, step, seconds, validation } = await trainCodec(data, {
        ...run,
        ...context,
        layers,
      });
      return { status, folder, report, step, seconds, validation };
    },
  });

async function writeNpy(file: string, array: NdArray): Promise<{ out: string; shape: readonly number[] }> {
  await writeAtomically(file, (temporary) => writeFile(temporary, encodeNpy(array)));
  return { out: file, shape: array.shape };
}

export const encode = (summary: string): Command =>
  command({
    summary,
    options: z.strictObject({ model, from: vectors, out, beam }),
    async run({ model, from, out, beam }, context) {
      const codec = await VectorCodec.load(model, { ...context, beam });
      const codes = await codec.encode(from, context).finally(() => codec.dispose());
      return writeNpy(out, NdArray.from(await codes.ints(), codes.shape));
    },
  });

export const decode = (summary: string): Command =>
  command({
    summary,
    options: z.strictObject({ model, from: path("FILE", "A .npy file of codes"), out }),
    async run({ model, from, out }, context) {
      const codec = await VectorCodec.load(model, context);
      const decoded = await codec.decode(from, context).finally(() => codec.dispose());
      return writeNpy(out, NdArray.from(await decoded.floats(), decoded.shape));
    },
  });

export const evaluate = (summary: string): Command =>
  command({
    summary,
    options: z.strictObject({ model, data: vectors, beam }),
    async run({ model, data, beam }, context) {
      const codec = await VectorCodec.load(model, { ...context, beam });
      return codec.evaluate(data, context).finally(() => codec.dispose());
    },
  });

export const complexity = (summary: string): Command =>
  command({
    summary,
    options: z.strictObject({
      width: count.describe("Values in a vector"),
      codebooks: codebooks.describe("Codes for each vector"),
      bits: bits.describe("Bits in each code"),
      beam: shape.beam.describe("Candidates that additive search keeps"),
      double: z.boolean().default(false).describe("Count in double precision, where arithmetic weighs twice as much"),
      asPublished: z.boolean().default(false).describe("Leave out a residual or product stage, as the paper does"),
    }),
    aliases: { dim: "width", stages: "codebooks" },
    run: ({ bits, ...settings }) => countOperations({ ...settings, size: 2 ** bits }),
  });
