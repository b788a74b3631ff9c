import { InputError } from "@reverie/base/errors";
import type { DatasetOptions } from "@reverie/datasets";
import { FootageOptions } from "@reverie/media/options";
import { z } from "zod";

export const path = z.string().describe("A video, an image, a folder of either, a packed dataset or synth:WORLD");
export const force = z.boolean().default(false).describe("Replace a dataset that is already there");
export const count = z.int().positive();

/** For every command that reads footage. */
export const reading = {
  ...FootageOptions.shape,
  window: count.optional().describe("Leave out clips of fewer frames"),
  strict: z.boolean().default(false).describe("Fail at the first bad file, instead of skipping it"),
};

export const cuts = z
  .boolean()
  .optional()
  .describe("Divide footage at scene cuts, as is the default; --no-cuts keeps it whole");

export const flowOptions = {
  flows: z.boolean().optional().describe("Include optical flow, estimated where the footage has none"),
  flowModel: z.string().optional().describe("RAFT's weights, or an ONNX model, to estimate the flow; implies --flows"),
};

export function flowsOf({ flows, flowModel }: { flows?: boolean; flowModel?: string }): DatasetOptions["flows"] {
  return flowModel === undefined ? flows : { model: flowModel };
}

export const rate = count.optional().describe("For sound: samples a second (default: 16000, or a single file's own)");

/** For the commands that look at either footage or sound. */
export const listening = {
  sound: z.boolean().optional().describe("Take the sound of videos, not their pictures"),
  rate,
};

/** Refuses flags that have no meaning for this kind of data, which would otherwise be passed over in silence. */
export function refuseFlags(flags: Readonly<Record<string, unknown>>, cause: string): void {
  const [name] = Object.entries(flags).find(([, value]) => value !== undefined) ?? [];
  const flag = name?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (flag) throw new InputError(`--${flag}: ${cause}; leave it out`);
}
