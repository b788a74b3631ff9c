import { InputError, parseSettings } from "@reverie/base";
import { NdArray, type WeightSource } from "@reverie/checkpoint";
import { MusicConfig } from "./config.js";

/** That of TechnoGen's shipped settings. Its checkpoints do not record one. */
const SAMPLE_RATE = 44_000;
const RENAMED = { codebook: "embeddings", codebook_avg: "z_avg", vector_usage: "N" };

export function detectTechnoGen({ weights }: WeightSource): boolean {
  return weights.has("quantizer.codebook_avg") && weights.has("encoder.model.0.0.weight");
}

/** The settings that the weights' shapes give, and the weights under our names. */
export function importedParts(
  source: WeightSource,
  sampleRate = SAMPLE_RATE,
): { config: MusicConfig; source: WeightSource } {
  const { location, weights } = source;
  if (!detectTechnoGen(source))
    throw new InputError(`${location}: neither a music model nor TechnoGen's; check the path`);
  if ([...weights.keys()].some((name) => name.includes("weight_ih"))) {
    throw new InputError(
      `${location}: has TechnoGen's optional LSTM, which Reverie lacks; name a model trained without it`,
    );
  }
  const shapeOf = (name: string): readonly number[] => weights.get(name)?.shape ?? [];
  const strides: number[] = [];
  while (weights.has(`encoder.model.${strides.length}.0.weight`)) {
    strides.push(shapeOf(`encoder.model.${strides.length}.0.weight`)[2] / 2);
  }
  const [[size, latentWidth], [innerWidth, width]] = ["quantizer.codebook", "encoder.model.0.1.model.1.weight"].map(
    shapeOf,
  );
  const quantizer = { size, decay: 0.8, commitment: 0.8 };
  const renamed = new Map(weights);
  for (const [theirs, ours] of Object.entries(RENAMED)) {
    const array = weights.get(`quantizer.${theirs}`);
    renamed.delete(`quantizer.${theirs}`);
    if (array) renamed.set(`quantizer.${ours}`, array);
  }
  renamed.delete("quantizer.inited");
  renamed.set("quantizer.started", NdArray.from(Int32Array.of(1), []));
  return {
    config: parseSettings(MusicConfig, { sampleRate, strides, width, innerWidth, latentWidth, quantizer }, location),
    source: { location, weights: renamed },
  };
}
