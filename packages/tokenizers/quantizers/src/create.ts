import { parseSettings } from "@reverie/base";
import type { Key } from "@reverie/tensor";
import { AveragedQuantizer } from "./codebook/averaged.js";
import { LearnedQuantizer } from "./codebook/learned.js";
import { QuantizerConfig, type QuantizerSettings } from "./config.js";
import type { Quantizer } from "./quantizer.js";

/** A quantizer for vectors of `width`. Keep it in a public field, so that its variables are saved with the model. */
export function createQuantizer(settings: QuantizerSettings, width: number, key: Key): Quantizer {
  const config = parseSettings(QuantizerConfig, settings, "quantizer");
  return new (config.learning === "ema" ? AveragedQuantizer : LearnedQuantizer)(config, width, key);
}
