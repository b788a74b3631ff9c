import {
  decodeSettings,
  InputError,
  MAX_SETTINGS_BYTES,
  parseSettings,
  requireFormatVersion,
  type SettingsLayer,
  type SettingsSource,
  type TaskOptions,
} from "@reverie/base";
import { z } from "zod";
import { platform } from "#platform";
import type { Arrays } from "./array.js";
import { latin1Text, utf8Bytes } from "./bytes.js";
import { openSafetensors, safetensorsChunks } from "./safetensors.js";
import { findSource, locationIn } from "./source.js";
import type { WeightSource } from "./weights.js";

const FORMAT_VERSION = 1;
const CONFIG_FILE = "config.json";
const WEIGHTS_FILE = "model.safetensors";

export interface ModelConfig {
  /** Which model this is, such as "vqvae". */
  readonly kind: string;
  /** What the model's constructor takes. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** How footage was prepared for it: size, frame rate and so on. */
  readonly preprocessing?: Readonly<Record<string, unknown>>;
  /** The training step that the weights are from. */
  readonly step?: number;
  /** Whatever else this kind of model needs, such as class names. */
  readonly extras?: Readonly<Record<string, unknown>>;
}

export interface ModelFolder extends WeightSource {
  readonly config: ModelConfig;
  /** For `parseSettings`: the line of config.json that each of `config.settings` is on. */
  readonly settingsSource: SettingsSource;
}

export interface OpenModelOptions extends TaskOptions {
  /** Refuse a folder of any other kind. */
  readonly kind?: string;
}

const Group = z.record(z.string(), z.unknown());
const Version = z.object({ formatVersion: z.int().positive() });
const Config = z.object({
  kind: z.string().min(1),
  step: z.int().nonnegative().optional(),
  settings: Group,
  preprocessing: Group.optional(),
  extras: Group.optional(),
});

/** The folder's config.json, if it has one of ours. Other libraries use the same file name. */
async function readConfig(location: string, options: TaskOptions): Promise<SettingsLayer | undefined> {
  const source = await findSource(locationIn(location, CONFIG_FILE), options);
  if (!source) return undefined;
  const bytes = await source.head(MAX_SETTINGS_BYTES + 1);
  // A Hugging Face model's may hold its whole vocabulary.
  if (bytes.length > MAX_SETTINGS_BYTES && !latin1Text(bytes).includes('"formatVersion"')) return undefined;
  const config = decodeSettings(bytes, source.name);
  return "formatVersion" in config.value ? config : undefined;
}

/** Whether `location` is a model folder, as opposed to a foreign checkpoint or nothing. */
export async function isModelFolder(location: string | URL, options: TaskOptions = {}): Promise<boolean> {
  return (await readConfig(await platform.resolve(String(location), options), options)) !== undefined;
}

async function describeFolder(folder: string | URL, options: OpenModelOptions): Promise<Omit<ModelFolder, "weights">> {
  const location = await platform.resolve(String(folder), options);
  const stored = await readConfig(location, options);
  if (!stored) {
    const remedy = "name the folder that training or `reverie import` wrote";
    throw new InputError(`${folder}: no model here (no ${CONFIG_FILE} with a formatVersion); ${remedy}`);
  }
  const { value, source } = stored;
  requireFormatVersion(String(folder), parseSettings(Version, value, source).formatVersion, FORMAT_VERSION);
  const config = parseSettings(Config, value, source);
  if (options.kind !== undefined && config.kind !== options.kind) {
    throw new InputError(
      `${folder}: holds a ${config.kind} model, where a ${options.kind} is needed; name another folder`,
    );
  }
  const settingsSource: SettingsSource = typeof source === "string" ? source : (path) => source(["settings", ...path]);
  return { location, config, settingsSource };
}

/** A model folder's config.json. Unlike `openModelFolder`, it downloads no weights. */
export async function readModelConfig(folder: string | URL, options: OpenModelOptions = {}): Promise<ModelConfig> {
  return (await describeFolder(folder, options)).config;
}

/** Opens the model folder at a path, URL or `hf:` name. Local weights are read only when they are loaded. */
export async function openModelFolder(folder: string | URL, options: OpenModelOptions = {}): Promise<ModelFolder> {
  const described = await describeFolder(folder, options);
  const { arrays } = await openSafetensors(locationIn(described.location, WEIGHTS_FILE), options);
  return { ...described, weights: arrays };
}

/** Writes config.json, model.safetensors and `texts` by file name, and leaves the folder's other files alone. Node only. */
export async function saveModelFolder(
  folder: string,
  config: ModelConfig,
  weights: Arrays,
  texts: Readonly<Record<string, string>> = {},
): Promise<void> {
  const path = locationIn(folder, CONFIG_FILE);
  const stored = { formatVersion: FORMAT_VERSION, ...parseSettings(Config, config, path) };
  const bytes = utf8Bytes(`${JSON.stringify(stored, undefined, 2)}\n`);
  // What could not be read back is not written.
  decodeSettings(bytes, path);
  await platform.write([
    { path, chunks: [bytes] },
    { path: locationIn(folder, WEIGHTS_FILE), chunks: safetensorsChunks(weights, { format: "pt" }) },
    ...Object.entries(texts).map(([name, text]) => ({ path: locationIn(folder, name), chunks: [utf8Bytes(text)] })),
  ]);
}
