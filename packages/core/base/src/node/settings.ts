import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import type { SettingsLayer } from "../settings/layers.js";
import { decodeSettings, MAX_SETTINGS_BYTES } from "../settings/text.js";
import { fileError } from "./files.js";

/** Reads a YAML or JSON file, and remembers each field's line for `parseSettings`. */
export async function readSettings(path: string): Promise<SettingsLayer> {
  // `end` is inclusive: one byte past the limit shows that a file is too large.
  const bytes = await buffer(createReadStream(path, { end: MAX_SETTINGS_BYTES })).catch((error: unknown) => {
    throw fileError(path, error);
  });
  return decodeSettings(bytes, path);
}
