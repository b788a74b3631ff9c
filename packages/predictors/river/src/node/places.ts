import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { SettingsLayer } from "@reverie/base";
import { readSettings } from "@reverie/base/node";
import { isOriginalFile, originalPlaces } from "../original.js";

/** A relative path is looked for from the working directory, as the original does, and then beside the file. */
function resolved(path: string | undefined, file: string): string | undefined {
  if (path === undefined || isAbsolute(path) || existsSync(path)) return path;
  const beside = join(dirname(file), path);
  return existsSync(beside) ? beside : path;
}

/** The name, footage and tokenizer that an original's YAML file gives, where ours have flags. Nothing for ours. */
export async function readPlaces(config: string): Promise<Partial<ReturnType<typeof originalPlaces>>> {
  const layer: SettingsLayer | undefined = /[./\\]/.test(config) ? await readSettings(config) : undefined;
  if (!layer || !isOriginalFile(layer)) return {};
  const { name, data, tokenizer } = originalPlaces(layer);
  return { name, data: resolved(data, config), tokenizer: resolved(tokenizer, config) };
}
