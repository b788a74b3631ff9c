import { isRecord } from "@reverie/base";
import { codebookSize, isScalar, type QuantizerConfig } from "./config.js";

/** Notes on settings that have no effect in `config`. `stated` is what was written, without defaults. */
export function idleSettings(config: QuantizerConfig, stated: unknown): string[] {
  if (!isRecord(stated)) return [];
  const { method, codebooks, bits, levels } = config;
  const [size, notes]: [number, string[]] = [codebookSize(config), []];
  if (stated.bits !== undefined && size !== 2 ** bits) {
    notes.push(
      `the quantizer's ${levels ? "levels make" : "size is"} ${size} codes, so its bits (${bits}) have no effect`,
    );
  }
  if (stated.method !== undefined && method !== "vq" && !isScalar(config) && codebooks === 1) {
    notes.push(`with one codebook, the quantizer's method ${method} is plain vq; set codebooks to 2 or more`);
  }
  return notes;
}
