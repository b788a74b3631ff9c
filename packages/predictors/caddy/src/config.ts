import { z } from "zod";

const count = z.int().positive();
const widths = z.tuple([count, count, count]);

const FrameSize = z.strictObject({ width: count, height: count });

/** The paper's encoder and dynamics shrink a frame by this factor between them. */
const PAPER_STRIDE = 16;

const Paper = z.strictObject({
  kind: z.literal("paper"),
  stack: count.default(1).describe("Frames in one observation"),
  actionDim: count.default(2).describe("Dimensions of the space that actions lie in"),
  encoder: widths.default([16, 32, 64]).describe("Channels at a half, a quarter and an eighth of the size"),
  hidden: count.default(128).describe("Channels of the dynamics"),
  decoder: widths.default([128, 64, 32]).describe("Channels at a quarter, a half and the whole of the size"),
  ensemble: count.default(1).describe("Action networks; each training step draws one"),
});
export type PaperConfig = z.output<typeof Paper>;

const Figure = z.strictObject({
  kind: z.literal("figure"),
  window: FrameSize.optional().describe("Pixels around the figure that are modelled; default: measured in the footage"),
  sprite: count.multipleOf(8).default(48).describe("Largest side at which that window is drawn"),
  width: count.default(16).describe("Channels of the outermost convolutions"),
  look: count.min(2).default(16).describe("Numbers that describe how the figure looks"),
  hidden: count.default(64).describe("Width of the dynamics"),
  exemplars: count.default(1024).describe("Real looks that are kept, to draw the nearest of"),
});
export type FigureConfig = z.output<typeof Figure>;

const Evaluation = z
  .strictObject({
    frames: count.min(2).default(16).describe("Frames in a scored window"),
    context: count.default(4).describe("Those of them that the model sees"),
    skip: z.int().nonnegative().default(0).describe("Frames left out between those taken"),
  })
  .prefault({});

export const CaddyConfig = z
  .strictObject({
    size: FrameSize,
    actions: count.min(2).max(25).describe("Actions to discover"),
    network: z.discriminatedUnion("kind", [Paper, Figure]),
    evaluation: Evaluation,
  })
  .superRefine(({ size, network }, context) => {
    for (const [side, length] of Object.entries(network.kind === "paper" ? size : {})) {
      if (length % PAPER_STRIDE === 0) continue;
      const fitting = Math.ceil(length / PAPER_STRIDE) * PAPER_STRIDE;
      const message = `the paper's network needs a multiple of ${PAPER_STRIDE}, not ${length}; use ${fitting}`;
      context.addIssue({ code: "custom", path: ["size", side], message });
    }
  });
export type CaddyConfig = z.output<typeof CaddyConfig>;
export type CaddySettings = z.input<typeof CaddyConfig>;
