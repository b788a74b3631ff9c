import { InputError, isRecord, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import {
  countIn,
  type FlowParts,
  holdsRegressor,
  type ImportOptions,
  importRegressor,
  isOriginalFile,
  placeOf,
  shapeIn,
  sharedPreset,
} from "@reverie/river/parts";
import { z } from "zod";
import { YodaConfig } from "./config.js";

const ENCODER = "flow_representation_network.backbone.";
export const RAFT = "flow_network.raft.";
/** The autoencoder, and RAFT. */
export const NOT_WEIGHTS = /^(ae|flow_network)\./;

const count = z.int().positive();

/** What YODA's files add to RIVER's, and has an effect. */
const OriginalFile = z.object({
  model: z.object({
    skip_prob: z.number().min(0).max(1).default(0.5),
    flow_network: z.object({ scale: z.number().min(1) }),
    sparsification_network: z.object({ num_samples: count }),
    flow_representation_network: z.object({
      out_channels: count.multipleOf(2),
      tile_size: z.tuple([count, count]),
      depth: z.int().nonnegative(),
    }),
  }),
});

/** An original's YAML file as a preset of ours. One of ours passes through. */
export function yodaPreset(layer: SettingsLayer): SettingsLayer {
  if (!isOriginalFile(layer)) return layer;
  const { value, source } = layer;
  if (isRecord(value.model) && !("flow_representation_network" in value.model)) {
    throw new InputError(`${placeOf(source)}: these are RIVER's settings; use them with \`reverie river\``);
  }
  const { model } = parseSettings(OriginalFile, value, source);
  const { tile_size: tile, depth, out_channels: outputs } = model.flow_representation_network;
  const own = {
    encoder: { tile, depth, outputs },
    samples: model.sparsification_network.num_samples,
    dropContext: model.skip_prob,
    dropControl: model.skip_prob,
    flowScale: model.flow_network.scale,
  };
  return mergeSettings(sharedPreset(layer), { value: own, source: placeOf(source) });
}

/** Whether a checkpoint is the original YODA's. */
export const detectYoda = (source: WeightSource): boolean =>
  holdsRegressor(source) && source.weights.has(`${ENCODER}tiling.0.weight`);

export function importYoda(
  source: WeightSource,
  options: ImportOptions,
): WeightSource & { config: YodaConfig; parts: FlowParts } {
  const { location, weights } = source;
  if (!detectYoda(source)) throw new InputError(`${location}: not a YODA model; name its model.pth`);
  const { settings, parts } = importRegressor(
    source,
    { ...options, config: options.config && yodaPreset(options.config) },
    // Every published model has a grid of 16 × 16.
    { title: "YODA", publishedSide: ({ stride }) => 16 * stride[1] },
  );
  const [width, , ...tile] = shapeIn(source, `${ENCODER}tiling.0.weight`);
  const [outputs] = shapeIn(source, `${ENCODER}out.3.weight`);
  const encoder = { tile, width, outputs, depth: countIn(source, /\.encoding_layers\.\d+\.3\.weight$/) };
  const { flowModel, ...stated } = settings;
  const rename = (name: string): string => name.replace(/^vector_field_regressor\.(?=project_actions\.)/, "");
  return {
    location,
    weights: new Map([...weights].map(([name, array]) => [rename(name), array])),
    config: parseSettings(YodaConfig, { ...stated, encoder }, options.config?.source ?? location),
    parts,
  };
}
