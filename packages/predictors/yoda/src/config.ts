import { RiverConfig } from "@reverie/river";
import { z } from "zod";

const count = z.int().positive();
const share = z.number().min(0).max(1);

export const YodaConfig = RiverConfig.extend({
  encoder: z
    .strictObject({
      tile: z.tuple([count, count]).default([8, 8]).describe("Rows and columns of pixels in one control token"),
      width: count.default(256).describe("Channels inside it"),
      depth: z.int().nonnegative().default(4).describe("Layers"),
      outputs: count.multipleOf(2).default(256).describe("Channels that it gives"),
    })
    .prefault({})
    .describe("The transformer's control encoder"),
  samples: count.max(1024).default(5).describe("Pixels of the flow that a control shows in training"),
  thinning: share.default(0).describe("Share of training controls that show one move for each thing, as a user's do"),
  dropContext: share.default(0.5).describe("Share of training samples whose earlier frame is replaced by noise"),
  dropControl: share.default(0.5).describe("Share of training samples whose control is replaced by noise"),
  flowScale: z.number().min(1).default(2).describe("How much frames are enlarged for RAFT"),
});
export type YodaConfig = z.output<typeof YodaConfig>;
export type YodaSettings = z.input<typeof YodaConfig>;
