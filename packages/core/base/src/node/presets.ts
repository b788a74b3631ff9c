import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, suggest } from "../errors.js";
import type { SettingsLayer } from "../settings/layers.js";
import { readSettings } from "./settings.js";

/** The names of the YAML files in a package's folder of presets. */
export async function listPresets(folder: URL): Promise<string[]> {
  const files = (await readdir(folder)).map((file) => parse(file));
  return files.flatMap(({ name, ext }) => (ext === ".yaml" ? [name] : [])).sort();
}

/** Reads a preset by its name, or a user's file by a path with a slash or an extension. Settings pass through. */
export async function readPreset(folder: URL, config: string | SettingsLayer): Promise<SettingsLayer> {
  if (typeof config !== "string") return config;
  if (/[./\\]/.test(config)) {
    const layer = await readSettings(config);
    // It would otherwise stand for every default, and those make a model of a paper's size.
    if (Object.keys(layer.value).length > 0) return layer;
    throw new InputError(`${config}: holds no settings; start from a copy of a preset`);
  }
  const names = await listPresets(folder);
  if (!names.includes(config)) throw new InputError(`${config}: no such preset; ${suggest(config, names)}`);
  const { value } = await readSettings(join(fileURLToPath(folder), `${config}.yaml`));
  return { value, source: `preset ${config}` };
}
