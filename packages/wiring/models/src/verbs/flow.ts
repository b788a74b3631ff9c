import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { evalCommand } from "./eval.js";
import { count, features, given, limit, originalConfig, ownTokenizer, path, precision, seed } from "./options.js";
import { withProfile } from "./profile.js";
import { SampleFlags } from "./sample.js";
import { GPUS, PredictorOptions, renderTraining, type TrainAliases, train, trainVerb } from "./train.js";

// The verbs of RIVER and YODA. The work behind them is loaded when they run.
const work = (): Promise<typeof import("./flow-work.js")> => import("./flow-work.js");

/** What is left out is as in the model's settings. */
const sampling = {
  recipe: z
    .enum(["default", "published"])
    .default("default")
    .describe("published is the original's 396 evaluations a frame"),
  solver: z
    .enum(["euler", "midpoint", "rk4"])
    .optional()
    .describe("How to follow the flow; rk4 is the original's 3/8 rule"),
  steps: z.int().min(2).optional().describe("Points of the solver's time grid, both ends included"),
  warmStart: z.number().min(0).lt(1).optional().describe("Start this far along, from the last frame with noise"),
  pastHorizon: z.int().min(-1).optional().describe("Past frames to draw on; -1 for all"),
  detail: z.number().nonnegative().optional().describe("Keep the opening's detail where less than this has changed"),
  precision,
  tokenizer: ownTokenizer,
  config: originalConfig,
};

const TrainFlags = PredictorOptions.extend({
  data: PredictorOptions.shape.data.optional(),
  out: PredictorOptions.shape.out.optional(),
  resumeStep: z.int().min(-1).optional().describe("Go on from the checkpoint of this step; -1 for the newest"),
  runName: path("NAME", "In place of --out, as in the original: runs/CONFIG_run-NAME").optional(),
});

const sampleFlags = {
  ...SampleFlags.shape,
  ...sampling,
  refine: path("MODEL", "Sharpen each new frame with this refiner").optional(),
};

function trainFlow(kind: string): Command {
  const plain = command({
    summary: "Train on footage, starting with a tokenizer if none is given",
    options: TrainFlags,
    aliases: {
      "random-seed": "seed",
      "num-gpus": GPUS,
    },
    run: async (options, context) => train(kind, await (await work()).withOriginalPlaces(kind, options), context),
    render: renderTraining,
  });
  return withProfile(plain);
}

const REFINER_ALIASES: TrainAliases<"tokenizer"> = {
  exp_name: "out",
  data_path: "data",
  vqgan_path: "tokenizer",
  batch_size: "batch",
  lr: { set: "baseRate" },
  weight_decay: { set: "training.decay" },
  optim: { set: "training.optimizer", convert: ([name]) => (name === "adam" ? "adamw" : name) },
  perceptual_loss_weight: { set: "i3dWeight" },
  rcan_stages: { set: "groups" },
  rcan_blocks_per_stage: { set: "blocks" },
  rcan_channels: { set: "width" },
  rcan_reduction: { set: "reduction" },
  rcan_tanh: { set: "tanh", takes: "nothing" },
  l1: { set: "pixelLoss", takes: "nothing", convert: () => "l1" },
  epochs: { ignored: "use --steps or --minutes" },
  warmup_epochs: { ignored: "use --set training.warmup=SHARE" },
  num_workers: { ignored: "footage is decoded on all cores" },
  dist_url: { ignored: "use --ranks or mpirun" },
  fp16: { takes: "nothing", ignored: "training is in float32" },
};

export function riverVerbs(): Record<string, Command> {
  const sample = command({
    summary: "Continue a video",
    options: z.strictObject(sampleFlags),
    run: async (options, context) => (await work()).sampleFlow("river", { ...options, ...context }),
  });
  const trainRefiner = trainVerb(
    "refiner",
    "Train a network that sharpens a tokenizer's frames, for sample --refine",
    PredictorOptions.extend({ tokenizer: path("DIR", "The tokenizer, or a model that holds it") }),
    REFINER_ALIASES,
  );
  const score = evalCommand("river", {
    given,
    frames: count.default(8).describe("Frames to predict"),
    limit: limit.describe("Score at most this many windows, spread evenly (default: 256)"),
    refine: sampleFlags.refine,
    features,
    seed,
    ...sampling,
  });
  return {
    train: trainFlow("river"),
    sample: withProfile(sample),
    eval: { ...score, aliases: { ...score.aliases, context: "given", clips: "limit" } },
    "train-refiner": trainRefiner,
  };
}

export function yodaVerbs(): Record<string, Command> {
  const sample = command({
    summary: "Make video from a frame, and move things in it",
    options: z.strictObject({
      ...sampleFlags,
      move: z
        .array(z.string())
        .optional()
        .describe("Drag what is at x,y by dx,dy pixels of --from in each frame")
        .meta({ placeholder: "X,Y,DX,DY" }),
      controls: path("FILE", "A JSON list of each frame's moves").optional(),
      skipPast: z
        .boolean()
        .default(false)
        .describe("Draw on the previous frame alone, so that nothing keeps its speed"),
    }),
    run: async (options, context) => (await work()).sampleYoda({ ...options, ...context }),
  });
  const score = evalCommand("yoda", {
    frames: count.default(4).describe("Frames of each drag"),
    limit: limit.describe("Drag in at most this many windows, spread evenly (default: 64)"),
    seed,
    ...sampling,
  });
  return {
    train: trainFlow("yoda"),
    sample: withProfile(sample),
    eval: { ...score, aliases: { ...score.aliases, clips: "limit" } },
  };
}
