import { z } from "zod";

const count = z.int().positive();

const Transport = z.strictObject({
  reach: count.default(12).describe("Furthest that a visible patch is searched for, in pixels"),
  motions: count.default(3).describe("Motions that the pixels of one patch can choose among"),
});

const Fields = z.strictObject({
  resolution: count.describe("Side of the square frames, in pixels"),
  patchSize: count.describe("Side of a patch, in pixels"),
  layers: count,
  heads: count,
  width: count,
  bias: z.boolean().default(false).describe("Give the blocks' matrices and norms a bias"),
  rotary: z.boolean().default(false).describe("Rotary positions and RMS norms, in place of a position table"),
  transport: Transport.optional().describe("Predict by matching and moving pixels, which small models learn sooner"),
  loss: z.enum(["l2", "l1"]).default("l2"),
  maskRatio: z.number().gt(0).lt(1).default(0.9).describe("Share of the second frame that training hides"),
  gap: z.tuple([count, count]).default([5, 15]).describe("Fewest and most frames between those of a training pair"),
});

export type ZwmConfig = z.output<typeof Fields>;
export type ZwmSettings = z.input<typeof Fields>;
export type TransportConfig = z.output<typeof Transport>;

/** The patches of one frame. */
export type Grid = Pick<ZwmConfig, "resolution" | "patchSize">;

export const gridSide = ({ resolution, patchSize }: Grid): number => resolution / patchSize;
export const patchCount = (grid: Grid): number => gridSide(grid) ** 2;
export const patchLength = ({ patchSize }: Grid): number => 3 * patchSize ** 2;

export const ZwmConfig = Fields.superRefine((config, context) => {
  const { resolution, patchSize, width, heads, rotary, transport, gap, maskRatio } = config;
  const refuse = (field: string, message: string): void => context.addIssue({ code: "custom", path: [field], message });
  if (resolution % patchSize !== 0) {
    refuse("resolution", `patches of ${patchSize} do not fill ${resolution} pixels; use a multiple of ${patchSize}`);
  } else if (patchCount(config) * maskRatio < 1) {
    refuse("maskRatio", `hides none of the ${patchCount(config)} patches; raise it, or lower patchSize`);
  }
  const step = rotary ? 16 * heads : heads;
  if (width % step !== 0) refuse("width", `${heads} ${rotary ? "rotary " : ""}heads need a multiple of ${step}`);
  if (transport && !rotary) refuse("transport", "needs rotary positions; set rotary to true");
  if (gap[0] > gap[1]) refuse("gap", `${gap[0]} is above ${gap[1]}; give the smaller first`);
});

/** The frames between a pair when nobody says: the middle of what training saw. */
export const usualGap = ({ gap }: Pick<ZwmConfig, "gap">): number => Math.round((gap[0] + gap[1]) / 2);
