// Only schemas are loaded here. Each verb imports what does the work when it runs, so that help stays quick.
import { command, group } from "@reverie/command";
import { flags, withProfile } from "@reverie/models/verbs";
import { QuantizerConfig } from "@reverie/quantizers/config";
import { z } from "zod";

const { count, loop, path } = flags;
const work = (): Promise<typeof import("./quantizer-work.js")> => import("./quantizer-work.js");

const model = path("DIR", "Folder that `train` wrote");
const vectors = path("FILE", "A .npy file with a vector in each row");
const out = path("FILE", "The .npy file to write").endsWith(".npy", "must end in .npy");

const { shape } = QuantizerConfig;
const codebooks = shape.codebooks.unwrap();
const bits = shape.bits.unwrap();
const beam = shape.beam.unwrap().optional().describe("Candidates that residual and additive search keep");

// The quantizer's flags have no defaults here, which would override --config and --init.
const TrainFlags = z.strictObject({
  data: vectors,
  out: path("DIR", "Run folder to write"),
  method: shape.method.unwrap().optional().describe("How to quantize (default: vq)"),
  codebooks: codebooks.optional().describe("Codes for each vector (default: 1)"),
  bits: bits.optional().describe("Bits in each code (default: 8)"),
  beam: beam.describe(`${beam.description} (default: 16)`),
  gradient: shape.gradient.unwrap().optional().describe("How gradients pass the search (default: straight-through)"),
  learning: shape.learning.unwrap().optional().describe("How entries learn (default: gradient)"),
  start: shape.start.unwrap().optional().describe("How entries start (default: kmeans)"),
  config: path("FILE", "Settings in YAML or JSON").optional(),
  set: flags.set,
  init: path("DIR", "Fine-tune this quantizer: its entries and settings, with a fresh optimizer").optional(),
  ...loop,
  steps: loop.steps.describe("Steps in all (default: 1500)"),
  batch: loop.batch.describe("Vectors in a micro-batch (default: 512)"),
});
export type TrainFlags = z.output<typeof TrainFlags>;

export const quantizer = group({
  summary: "Train and use a quantizer on vectors in .npy files",
  commands: {
    train: withProfile(
      command({
        summary: "Train a quantizer on the rows of a .npy file",
        options: TrainFlags,
        run: async (options, context) => (await work()).train(options, context),
      }),
    ),
    encode: command({
      summary: "Turn vectors into codes",
      options: z.strictObject({ model, from: vectors, out, beam }),
      run: async (options, context) => (await work()).convert("encode", options, context),
    }),
    decode: command({
      summary: "Turn codes back into vectors",
      options: z.strictObject({ model, from: path("FILE", "A .npy file of codes"), out }),
      run: async (options, context) => (await work()).convert("decode", options, context),
    }),
    eval: command({
      summary: "Measure the error and the use of the codes",
      options: z.strictObject({ model, data: vectors, beam }),
      run: async (options, context) => (await work()).evaluate(options, context),
    }),
    complexity: command({
      summary: "Count the weighted operations (WMOPS) that encoding one vector takes",
      options: z.strictObject({
        width: count.describe("Values in a vector"),
        codebooks: codebooks.describe("Codes for each vector"),
        bits: bits.describe("Bits in each code"),
        beam: shape.beam.describe("Candidates that additive search keeps"),
        double: z.boolean().default(false).describe("Count in double precision, where arithmetic weighs twice as much"),
        asPublished: z.boolean().default(false).describe("Leave out a residual or product stage, as the paper does"),
      }),
      aliases: { dim: "width", stages: "codebooks" },
      run: async ({ bits, ...rest }) => (await import("@reverie/quantizers")).complexity({ ...rest, size: 2 ** bits }),
    }),
  },
});
