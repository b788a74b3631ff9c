import { parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { PRESETS, ZwmPreset } from "../src/node/presets.js";

export async function readZwmPreset(name: string) {
  const { value, source } = await readPreset(PRESETS, name);
  return parseSettings(ZwmPreset, value, source);
}
