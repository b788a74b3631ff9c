import { parseSettings, type SettingsLayer, type TaskOptions } from "@reverie/base";
import type { Checkpoint } from "@reverie/checkpoint";
import type { Tokenizer } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import { parseFootage } from "@reverie/media";
import { Refiner, type RiverConfig } from "@reverie/river";
import type { FlowRun } from "@reverie/river/node/parts";
import { type FlowParts, spanOf } from "@reverie/river/parts";
import type { z } from "zod";
import type { ImportOptions, Plan, PredictorKind, PredictorModel } from "../kind.js";
import { locateModel } from "../locate.js";
import { tokenizerKind } from "../table.js";

// What the rows of RIVER and YODA share.

/** The autoencoder that an original's checkpoint holds, unless another is given. */
export async function autoencoderOf(
  checkpoint: Checkpoint,
  { tokenizer, signal }: ImportOptions & { readonly tokenizer?: Tokenizer },
): Promise<Tokenizer | undefined> {
  if (tokenizer) return tokenizer;
  const row = await tokenizerKind(checkpoint.weights.has("ae.quant_conv.weight") ? "vqgan" : "vqvae");
  return row.import?.(checkpoint, { signal });
}

type Run = z.output<typeof FlowRun>;

export function flowPlan<Preset extends RiverConfig & Run, M>(
  schema: z.ZodType<Preset>,
  { value, source }: SettingsLayer,
  create: (settings: Omit<Preset, keyof Run>, parts: FlowParts) => M,
): Plan<M, Dataset> {
  const preset = parseSettings(schema, value, source);
  const { training, tokenizer, tokenizerShare, data, ...settings } = preset;
  const { size } = parseFootage({ size: data.size });
  return {
    window: spanOf(preset),
    tokenizerShare,
    create: (tokenizer, footage) =>
      create(settings, { tokenizer, data: footage ?? { preprocessing: size && { size } } }),
  };
}

export const flowData =
  (by: string): PredictorKind<PredictorModel, Dataset>["openData"] =>
  async (path, options) =>
    (await import("@reverie/river/node/parts")).openLatentData(path, { ...options, by });

/** Lends `work` the refiner that `refine` names, if it names one. */
export async function withRefiner<T>(
  { refine, ...task }: TaskOptions & { readonly refine?: string },
  work: (refiner?: Refiner) => Promise<T>,
): Promise<T> {
  const refiner =
    refine === undefined ? undefined : await Refiner.load(await locateModel(refine, task), { signal: task.signal });
  return work(refiner).finally(() => refiner?.dispose());
}
