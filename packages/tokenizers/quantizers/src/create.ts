import { InputError, parseSettings } from "@reverie/base";
import type { Key } from "@reverie/tensor";
import { AveragedQuantizer } from "./codebook/averaged.js";
import { LearnedQuantizer } from "./codebook/learned.js";
import { codebookSize, cutsVectors, isScalar, MAX_BITS, QuantizerConfig, type QuantizerSettings } from "./config.js";
import { ProjectedQuantizer } from "./projected.js";
import type { Quantizer } from "./quantizer.js";
import { ScalarQuantizer } from "./scalar/scalar-quantizer.js";

/** A quantizer for vectors of `width`. Keep it in a public field, so that its variables are saved with the model. */
export function createQuantizer(settings: QuantizerSettings, width: number, key: Key): Quantizer {
  const config = parseSettings(QuantizerConfig, settings, "quantizer");
  checkCombination(config);
  if (isScalar(config)) return new ScalarQuantizer(config, width, key);

  const Codebooks = config.learning === "ema" ? AveragedQuantizer : LearnedQuantizer;
  const innerWidth = cutsVectors(config) ? Math.ceil(width / config.codebooks) * config.codebooks : width;
  const quantizer = new Codebooks(config, innerWidth, key);
  return innerWidth === width ? quantizer : new ProjectedQuantizer(quantizer, width, key);
}

function checkCombination(config: QuantizerConfig): void {
  if (config.restart === "videogpt" && config.learning !== "ema") {
    throw new InputError(
      "quantizer: restart: videogpt's rule reads moving averages; set learning to ema, or restart to true",
    );
  }
  if (config.levels && config.method !== "fsq") {
    throw new InputError(`quantizer: levels: only fsq has them; set bits or size for ${config.method}`);
  }
  if (codebookSize(config) > 2 ** MAX_BITS) {
    const cause = `they make ${codebookSize(config)} codes, and the limit is ${2 ** MAX_BITS}`;
    throw new InputError(`quantizer: levels: ${cause}; use fewer levels and more codebooks`);
  }
}
