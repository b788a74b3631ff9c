// Imports little, so that a command's help can list these quickly.

import { z } from "zod";
import { MAX_SIDE } from "./size.js";

const SIZE_HELP = `expected N or WxH, such as 64 or 128x72, with sides from 1 to ${MAX_SIDE}`;
const CROP_HELP = "expected x,y,width,height in whole pixels, such as 80,0,480,480";

const side = (error: string): z.ZodInt => z.int({ error }).min(1, { error }).max(MAX_SIDE, { error });
const offset = z.int({ error: CROP_HELP }).min(0, { error: CROP_HELP });
const Size = z.strictObject({ width: side(SIZE_HELP), height: side(SIZE_HELP) });
const Box = z.strictObject({ x: offset, y: offset, width: side(CROP_HELP), height: side(CROP_HELP) });

const sizeText = z
  .string()
  .regex(/^\s*\d+\s*([x×]\s*\d+\s*)?$/i, { error: SIZE_HELP })
  .transform((text) => {
    const [width, height = width] = text.split(/[x×]/i).map(Number);
    return { width, height };
  });

const cropText = z
  .string()
  .regex(/^\s*\d+\s*(,\s*\d+\s*){3}$/, { error: CROP_HELP })
  .transform((text) => {
    const [x, y, width, height] = text.split(",").map(Number);
    return { x, y, width, height };
  });

const square = z.number().transform((pixels) => ({ width: pixels, height: pixels }));

export const Filter = z.enum(["area", "bilinear", "bicubic", "bilinear-aliased"]);
export type Filter = z.infer<typeof Filter>;

/**
 * What to take from footage, applied in this order. Values may be text, as from a command line.
 * The parsed result is plain JSON, and is valid input again.
 */
export const FootageOptions = z.strictObject({
  start: z.coerce.number<number>().min(0).optional().describe("Seconds to skip"),
  end: z.coerce.number<number>().positive().optional().describe("Second at which to stop"),
  fps: z.coerce.number<number>().min(0.001).max(1000).optional().describe("Frames a second to take"),
  crop: z
    .union([cropText, Box], { error: CROP_HELP })
    .pipe(Box)
    .optional()
    .describe("Part to keep, as x,y,w,h in displayed pixels"),
  size: z
    .union([square, sizeText, Size], { error: SIZE_HELP })
    .pipe(Size)
    .optional()
    .describe("Size to scale to, as N or WxH"),
  fit: z
    .enum(["crop", "pad", "stretch"])
    .optional()
    .describe("How to reach a size of other proportions (default crop)"),
  filter: Filter.optional().describe("How to resample (default area)"),
});
export type FootageOptions = z.input<typeof FootageOptions>;
export type Footage = z.output<typeof FootageOptions>;
