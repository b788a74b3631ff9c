import { InputError, parseSettings, type SettingsLayer } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { requireLatents, type TokenizerSpec } from "@reverie/contracts";
import type { LoadOptions } from "@reverie/priors";
import { z } from "zod";
import { RiverConfig } from "./config.js";
import type { FlowParts } from "./model.js";
import { riverPreset } from "./original.js";

export const AUTOENCODER = /^ae\./;

export interface ImportOptions extends LoadOptions {
  /** For an original's checkpoint: its YAML file, as `readSettings` gives it. Default: the published settings. */
  readonly config?: SettingsLayer;
}

const count = z.int().positive();
const Size = z.union([
  count.transform((side) => ({ width: side, height: side })),
  z.object({ width: count, height: count }),
]);
const Footage = z.object({
  data: z.object({ size: Size.optional(), shortSide: count.optional(), filter: z.string().optional() }).prefault({}),
});

export const holdsRegressor = ({ weights }: WeightSource): boolean =>
  weights.has("vector_field_regressor.time_projection.0.weight");

/** Whether a checkpoint is the original RIVER's. */
export const detectRiver = (source: WeightSource): boolean =>
  holdsRegressor(source) && !source.weights.has("vector_field_regressor.project_actions.0.weight");

export function shapeIn({ location, weights }: WeightSource, name: string): readonly number[] {
  const array = weights.get(name);
  if (!array) throw new InputError(`${location}: the weight ${name} is missing; name a complete checkpoint`);
  return array.shape;
}

export const countIn = ({ weights }: WeightSource, pattern: RegExp): number =>
  [...weights.keys()].filter((name) => pattern.test(name)).length;

interface Importer {
  readonly title: string;
  /** The side of the published model that has such a tokenizer. */
  publishedSide(spec: TokenizerSpec): number;
}

/** Sizes come from the weights' shapes, and only what those do not show from `preset`. */
export function importRegressor(
  source: WeightSource,
  { config: preset, tokenizer, onNote }: ImportOptions,
  { title, publishedSide }: Importer,
): { settings: Record<string, unknown>; parts: FlowParts } {
  const { location, weights } = source;
  if (!tokenizer) {
    throw new InputError(`${location}: needs its tokenizer; pass what VqVae.load or VqGan.load reads from this file`);
  }
  const [latentWidth, width] = shapeIn(source, "vector_field_regressor.project_out.4.weight");
  const { spec } = requireLatents(tokenizer, { by: title, timeStride: 1, latentWidth });
  const { data: _, training, tokenizer: __, tokenizerShare, ...stated } = preset?.value ?? {};
  const settings = {
    ...stated,
    width,
    depth: countIn(source, /\.in_blocks\.\d+\.linear1\.weight$/),
    midDepth: countIn(source, /\.mid_blocks\.\d+\.linear1\.weight$/),
    outNorm: weights.has("vector_field_regressor.project_out.3.weight") ? "bn" : "ln",
  };
  const { data } = parseSettings(Footage, preset?.value ?? {}, preset?.source ?? location);
  const side = publishedSide(spec);
  if (!data.size)
    onNote?.(`${location} records no frame size, so it is taken as ${side}x${side}; --config names its YAML`);
  return {
    settings,
    parts: { tokenizer, data: { preprocessing: { ...data, size: data.size ?? { width: side, height: side } } } },
  };
}

export function importRiver(source: WeightSource, options: ImportOptions): { config: RiverConfig; parts: FlowParts } {
  if (!detectRiver(source)) throw new InputError(`${source.location}: not a RIVER model; name its model.pth`);
  // BAIR at 256 has a stride of 16, CLEVRER its own VQ-VAE, and BAIR at 64 and KTH a VQGAN of stride 8.
  const smaller = source.weights.has("ae.backbone.encoder.conv_in.weight") ? 128 : 64;
  const { settings, parts } = importRegressor(
    source,
    { ...options, config: options.config && riverPreset(options.config) },
    { title: "RIVER", publishedSide: ({ stride }) => (stride[1] === 16 ? 256 : smaller) },
  );
  return { config: parseSettings(RiverConfig, settings, options.config?.source ?? source.location), parts };
}
