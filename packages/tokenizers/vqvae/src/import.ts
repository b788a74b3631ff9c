import { InputError, parseSettings } from "@reverie/base";
import {
  type Arrays,
  arraysUnder,
  type Checkpoint,
  type ModelConfig,
  NdArray,
  type WeightSource,
} from "@reverie/checkpoint";
import { z } from "zod";
import type { Architecture, VqVaeSettings } from "./config.js";

/** An original's checkpoint, in the terms of a model folder. */
export interface Imported extends WeightSource, Pick<ModelConfig, "preprocessing"> {
  readonly settings: VqVaeSettings;
}

/** Weights that no other model has all of. */
const SIGNATURES: readonly (readonly [Architecture, ...string[]])[] = [
  ["video", "pre_vq_conv.conv.weight", "codebook.embeddings"],
  ["image", "pre_quantization_conv.weight", "vector_quantization.embedding.weight"],
  ["river", "encoder.pre_attn_residual.conv1.weight", "vector_quantizer.embedding.weight"],
];

/** Where the checkpoints of VideoGPT's priors and of RIVER keep their tokenizer. */
const NESTS = ["vqvae.", "ae.backbone."];

function architectureOf(weights: Arrays): Architecture | undefined {
  return SIGNATURES.find(([, ...names]) => names.every((name) => weights.has(name)))?.[0];
}

/** Whether a checkpoint is a VQ-VAE's own, as opposed to another model's that may hold one. */
export function detectVqVae({ weights }: WeightSource): boolean {
  return architectureOf(weights) !== undefined;
}

/** Sizes come from the weights' shapes, and only what those do not show from the flags. */
export function importVqVae(checkpoint: Checkpoint): Imported {
  const { location } = checkpoint;
  for (const prefix of ["", ...NESTS]) {
    const source = { location, weights: arraysUnder(checkpoint.weights, prefix) };
    const architecture = architectureOf(source.weights);
    if (architecture) return { ...source, ...IMPORTERS[architecture](source, checkpoint) };
  }
  throw new InputError(
    `${location}: holds no VQ-VAE; name one of VideoGPT, RIVER or Laskin's vqvae, or a model folder`,
  );
}

function shapeOf({ location, weights }: WeightSource, name: string): readonly number[] {
  const array = weights.get(name);
  if (!array) throw new InputError(`${location}: the weight ${name} is missing; name a complete checkpoint`);
  return array.shape;
}

function countOf({ weights }: WeightSource, pattern: RegExp): number {
  return [...weights.keys()].filter((name) => pattern.test(name)).length;
}

type Importer = (source: WeightSource, whole: Checkpoint) => Pick<Imported, "settings"> & Partial<Imported>;

const count = z.int().positive();

const VideoGptFlags = z.object({
  hyper_parameters: z.object({
    args: z.object({
      sequence_length: count,
      resolution: count,
      downsample: z.tuple([count, count, count]).optional(),
    }),
  }),
});

const importVideo: Importer = (source, whole) => {
  const { args } = parseSettings(VideoGptFlags, whole.data, whole.location).hyper_parameters;
  const { sequence_length: window, resolution: side } = args;
  // A prior's flags lack the stride, but its position tables give the latent grid.
  const grid = (axis: number): number => shapeOf(whole, `attn_stack.pos_embd.emb.d_${axis}`)[0];
  const [size, latentWidth] = shapeOf(source, "codebook.embeddings");
  return {
    settings: {
      architecture: "video",
      width: shapeOf(source, "encoder.conv_last.conv.weight")[0],
      blocks: countOf(source, /^encoder\.res_stack\.\d+\.block\.0\.weight$/),
      stride: args.downsample ?? [window / grid(0), side / grid(1), side / grid(2)],
      window,
      latentWidth,
      quantizer: { size, restart: "videogpt" },
      // The original divides by 0.06, with pixels half as far apart.
      variance: 0.24,
    },
    preprocessing: { size: { width: side, height: side }, filter: "bilinear-aliased" },
    // The original does not record that its codebook has been started, so that training would overwrite it.
    weights: new Map([...source.weights, ["codebook.started", NdArray.from(Int32Array.of(1), [])]]),
  };
};

/** Both image originals learn their codebook by gradient, and weight its term instead of the encoder's. */
function learnedCodebook(size: number, beta = 0.25): VqVaeSettings["quantizer"] {
  return { size, learning: "gradient", start: "uniform", restart: false, commitment: 1, codebookWeight: beta };
}

const ImageFlags = z.object({ hyperparameters: z.object({ beta: z.number().optional() }).optional() });

const importImage: Importer = (source, whole) => {
  const { hyperparameters } = parseSettings(ImageFlags, whole.data, whole.location);
  const [size, latentWidth] = shapeOf(source, "vector_quantization.embedding.weight");
  const [innerWidth, width] = shapeOf(source, "encoder.conv_stack.5.stack.0.res_block.1.weight");
  return {
    settings: {
      architecture: "image",
      width,
      innerWidth,
      blocks: countOf(source, /^encoder\.conv_stack\.5\.stack\.\d+\.res_block\.1\.weight$/),
      stride: 4,
      latentWidth,
      quantizer: learnedCodebook(size, hyperparameters?.beta),
      // The checkpoint does not keep its data's variance; this is CIFAR-10's.
      variance: 0.063,
    },
  };
};

const importRiver: Importer = (source) => {
  const [size, latentWidth] = shapeOf(source, "vector_quantizer.embedding.weight");
  const [width] = shapeOf(source, "encoder.conv_in.weight");
  return {
    settings: { architecture: "river", width, stride: 8, latentWidth, quantizer: learnedCodebook(size), variance: 1 },
  };
};

const IMPORTERS: Readonly<Record<Architecture, Importer>> = {
  video: importVideo,
  image: importImage,
  river: importRiver,
};
