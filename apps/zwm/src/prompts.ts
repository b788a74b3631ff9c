import { type Command, command } from "@reverie/command";
import { flags } from "@reverie/models/verbs";
import { ACTIVATION_MODES, FlowSettings, SegmentSettings } from "@reverie/zwm/options";
import { z } from "zod";
import { input, move, pair, point, withLoader } from "./support.js";

const MOST_CELLS = 256;

const image = (what: string): z.ZodString =>
  flags.path("FILE.png", what).regex(/\.(png|jpe?g)$/i, { error: "expected the name of a .png or .jpg file" });
const onePoint = (what: string): typeof point => point.describe(what).meta({ placeholder: "x,y" });
const points = {
  point: z.array(point).optional().describe("A point of the first frame, in its pixels").meta({ placeholder: "x,y" }),
  grid: flags.count.max(MOST_CELLS).optional().describe("Also take a grid of N by N points"),
};
const mask = { maskRatio: FlowSettings.shape.maskRatio, seed: z.int().min(0).default(0).describe("Chooses the mask") };
const layer = z.int().min(0);

export const flowModel = flags
  .path("FILE.onnx", "For segments: compare predictions by this dense flow network")
  .optional();
export const box = flags.count
  .optional()
  .describe("Side of a revealed box, in patches (default: an eighth of the frame)");
export const FLOW_ALIASES = {
  model_name: "model",
  num_rollouts: "masks",
  zoom_iters: "zooms",
  perturb_std: "sigma",
  perturb_magnifier: "magnifier",
  occ_thresh: "threshold",
} as const;

export const prompts: Record<string, Command> = {
  factual: command({
    summary: "Predict a real second frame from a tenth of its patches",
    options: z.strictObject({
      ...pair,
      count: flags.count.max(1000).default(8).describe("Pairs to take from a video, spread evenly"),
      out: image("The figure: first frame, what is shown, prediction, with what is shown, truth").optional(),
      ...mask,
    }),
    aliases: { model_name: "model", frame1_mask_ratio: "maskRatio", n_samples_to_eval: "count" },
    run: withLoader(({ onFiles }, load, options) => onFiles.factualFiles(load, options)),
  }),
  hypothetical: command({
    summary: "Move things in a picture, and see what follows",
    options: z.strictObject({
      ...input,
      move: z
        .array(move)
        .describe("From one point to another; to the same holds it")
        .meta({ placeholder: "x1,y1,x2,y2" }),
      out: image("The prediction, at the model's size"),
      block: flags.count.default(2).describe("Side of the square of patches that a move carries"),
      centred: z.boolean().default(true).describe("Points are the middles of their squares, not the top left corners"),
      steady: z.boolean().default(true).describe("Hold the corners, so that the camera seems still"),
    }),
    run: withLoader(({ onFiles }, load, options) =>
      onFiles.hypotheticalFile(load, { ...options, moves: options.move }),
    ),
  }),
  flow: command({
    summary: "Find where points of one frame go in another",
    options: z.strictObject({
      ...pair,
      ...points,
      out: image("Both frames with arrows").optional(),
      ...FlowSettings.shape,
    }),
    aliases: FLOW_ALIASES,
    run: withLoader(({ onFiles }, load, options) => onFiles.flowFiles(load, { ...options, points: options.point })),
  }),
  track: command({
    summary: "Follow points through a video",
    options: z.strictObject({
      ...input,
      ...points,
      out: flags.videoOut.optional(),
      csv: flags.path("FILE.csv", "A line for each point in each frame (default: beside --out)").optional(),
      hop: flags.count.optional().describe("Frames after which a point is taken up again (default: as in training)"),
      ...FlowSettings.shape,
    }),
    aliases: FLOW_ALIASES,
    run: withLoader(({ onFiles }, load, options) => onFiles.trackFiles(load, { ...options, points: options.point })),
  }),
  segment: command({
    summary: "Find what would move with a point",
    options: z.strictObject({
      ...input,
      point: onePoint("A point on the thing"),
      out: image("The mask, white on black"),
      ...SegmentSettings.shape,
      flowModel,
    }),
    aliases: { model_name: "model", num_seeds: "rounds", num_dirs: "directions", num_zoom_iters: "zooms" },
    run: withLoader(({ onFiles }, load, options) => onFiles.segmentFile(load, options)),
  }),
  depth: command({
    summary: "Tell which points are nearer, from two views",
    options: z.strictObject({
      ...pair,
      ...points,
      out: image("The view beside the depth of --grid, nearer lighter").optional(),
      ...FlowSettings.shape,
    }),
    aliases: FLOW_ALIASES,
    run: withLoader(({ onFiles }, load, options) => onFiles.depthFiles(load, { ...options, points: options.point })),
  }),
  physics: command({
    summary: "Reveal what happened at one point, and see whether the model expects the rest",
    options: z.strictObject({
      ...pair,
      point: onePoint("Where to reveal the second frame"),
      out: image("The five-panel figure").optional(),
      seed: z.int().min(0).max(7).default(0).describe("Chooses the boxes along the top and bottom edges"),
      box,
    }),
    run: withLoader(({ onFiles }, load, options) => onFiles.physicsFile(load, options)),
  }),
  activations: command({
    summary: "Write the blocks' activations for images",
    options: z.strictObject({
      ...input,
      from: flags.path("PATH", "An image, or a folder with images at any depth"),
      out: flags.path("DIR", "Gets layer_NN/IMAGE.npy"),
      mode: z.enum(ACTIVATION_MODES).default("one_image").describe("The image alone, or as both frames"),
      layer: z.array(layer).optional().describe("A block, from 0 (default: the even ones and the last)"),
      limit: flags.count.optional().describe("Take at most this many images"),
    }),
    aliases: { model_name: "model", image_dir: "from", forward_mode: "mode", n_samples_to_eval: "limit" },
    run: withLoader(({ onFiles }, load, options) =>
      onFiles.activationFiles(load, { ...options, layers: options.layer }),
    ),
  }),
  attention: command({
    summary: "Show where a block's heads look",
    options: z.strictObject({
      ...pair,
      out: flags.path("FILE", "A picture of one patch's attention, or a .npy of all of it"),
      point: onePoint("The patch that looks, for a picture").optional(),
      layer: layer.optional().describe("The block, from 0 (default: the last)"),
      ...mask,
    }),
    run: withLoader(({ onFiles }, load, options) => onFiles.attentionFile(load, options)),
  }),
};
