import { InputError } from "@reverie/base";
import { arraysUnder, type WeightSource } from "@reverie/checkpoint";
import type { QuantizerSettings } from "@reverie/quantizers";
import type { VqGanSettings } from "./config.js";

const CODEBOOK = "quantize.embedding.weight";
const SIGNATURE = [CODEBOOK, "quant_conv.weight", "encoder.mid.block_1.conv1.weight"];
/** Where RIVER, YODA and the second stages of taming-transformers keep their VQGAN. */
const NESTS = ["ae.", "first_stage_model."];
const PARTS = /^(encoder|decoder|quantize|(post_)?quant_conv)\./;

/** Whether a checkpoint is a VQGAN's own, as opposed to another model's that may hold one. */
export function detectVqGan({ weights }: WeightSource): boolean {
  return SIGNATURE.every((name) => weights.has(name));
}

/** Whether it is a full checkpoint of training, which holds the perceptual loss's weights too. */
export function holdsLpips({ weights }: WeightSource): boolean {
  return weights.has("loss.perceptual_loss.lin0.model.1.weight");
}

/** The original learns its codebook by gradient, and gives that term the 0.25 that the paper gives the encoder's. */
export function tamingQuantizer(size: number, weight = 1): QuantizerSettings {
  const bits = Math.log2(size);
  return {
    ...(Number.isInteger(bits) ? { bits } : { size }),
    learning: "gradient",
    start: "uniform",
    restart: false,
    commitment: weight,
    codebookWeight: weight / 4,
  };
}

/** The autoencoder's weights, and the settings that their shapes show. */
export function importVqGan({ location, weights: all }: WeightSource): WeightSource & { settings: VqGanSettings } {
  const found = ["", ...NESTS].map((prefix) => ({ location, weights: arraysUnder(all, prefix) })).find(detectVqGan);
  if (!found) {
    throw new InputError(`${location}: holds no VQGAN; name a taming-transformers checkpoint, or a model folder`);
  }
  const { weights } = found;
  const outputsOf = (layer: string): number => {
    const array = weights.get(`${layer}.weight`);
    if (!array) throw new InputError(`${location}: the weight ${layer}.weight is missing; name a complete checkpoint`);
    return array.shape[0];
  };
  const countOf = (pattern: RegExp): number => [...weights.keys()].filter((name) => pattern.test(name)).length;
  const levels = Array.from({ length: countOf(/^encoder\.down\.\d+\.block\.0\.conv1\.weight$/) }, (_, level) => level);
  const width = outputsOf("encoder.conv_in");
  const own = [...weights].filter(([name]) => PARTS.test(name));
  return {
    location,
    weights: new Map(own.map(([name, array]) => [name.replace(/^quantize\./, "quantizer."), array])),
    settings: {
      width,
      multipliers: levels.map((level) => outputsOf(`encoder.down.${level}.block.0.conv1`) / width),
      blocks: countOf(/^encoder\.down\.0\.block\.\d+\.conv1\.weight$/),
      attention: levels.filter((level) => weights.has(`encoder.down.${level}.attn.0.q.weight`)),
      bottleneck: outputsOf("post_quant_conv"),
      latentWidth: outputsOf("quant_conv"),
      quantizer: tamingQuantizer(outputsOf("quantize.embedding")),
    },
  };
}
