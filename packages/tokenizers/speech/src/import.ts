import { InputError } from "@reverie/base";
import { type LazyArray, NdArray, type WeightSource } from "@reverie/checkpoint";
import { MFCC_FILTERS, type SpeechSettings } from "./config.js";

/** The original's names, and ours. */
const NAMES: readonly (readonly [RegExp, string])[] = [
  [/^_encoder\._conv_(\d)\./, "encoder.conv$1."],
  [/^_(encoder|decoder)\._residual_stack\._layers\.(\d+)\._block\.1\./, "$1.stack.units.$2.conv1."],
  [/^_(encoder|decoder)\._residual_stack\._layers\.(\d+)\._block\.3\./, "$1.stack.units.$2.conv2."],
  [/^_pre_vq_conv\./, "encoder.out."],
  [/^_vq\._embedding\./, "quantizer.embedding."],
  [/^_decoder\._conv_1\./, "decoder.conv."],
  [/^_decoder\._conv_trans_3\./, "decoder.out."],
  [/^_decoder\._conv_trans_(\d)\./, "decoder.deconv$1."],
];

export function detectSpeech({ weights }: WeightSource): boolean {
  return ["_vq._embedding.weight", "_encoder._conv_5.bias", "_decoder._conv_trans_3.bias"].every((name) =>
    weights.has(name),
  );
}

/** Weight normalization stores each row as a length and a direction. */
async function joinNorm(lengths: LazyArray, directions: LazyArray): Promise<NdArray> {
  const [g, v] = [(await lengths.read()).floats(), (await directions.read()).floats()];
  const row = v.length / g.length;
  const scales = g.map(
    (length, i) => length / Math.sqrt(v.subarray(i * row, (i + 1) * row).reduce((sum, x) => sum + x * x, 0)),
  );
  return NdArray.from(
    v.map((x, i) => x * scales[Math.floor(i / row)]),
    directions.shape,
  );
}

/** The first `count` input channels of a kernel [out, in, taps]. */
async function firstInputs(kernel: LazyArray, count: number): Promise<NdArray> {
  const [outputs, inputs, taps] = kernel.shape;
  const values = (await kernel.read()).floats().filter((_, i) => Math.floor(i / taps) % inputs < count);
  return NdArray.from(values, [outputs, count, taps]);
}

/** The weights show only how many features there are, and the original's default is to add the slopes. */
function featuresWith(columns: number): SpeechSettings["input"] {
  const deltas = columns % 3 === 0;
  const filters = deltas ? columns / 3 : columns;
  return { kind: filters > MFCC_FILTERS ? "logfbank" : "mfcc", filters, deltas };
}

/** A checkpoint of VQ-VAE-Speech with the deconvolutional decoder, in the terms of a model folder. */
export async function importSpeech(source: WeightSource): Promise<WeightSource & { settings: SpeechSettings }> {
  const { location } = source;
  if (!detectSpeech(source)) throw new InputError(`${location}: holds no speech VQ-VAE; name one, or a model folder`);
  const weights = new Map<string, LazyArray>();
  for (const [name, array] of source.weights) {
    const rule = NAMES.find(([pattern]) => pattern.test(name));
    const lengths = name.endsWith("_v") ? source.weights.get(name.replace(/v$/, "g")) : undefined;
    if (!rule || name.endsWith("_g")) continue;
    weights.set(name.replace(...rule).replace(/_v$/, ""), lengths ? await joinNorm(lengths, array) : array);
  }
  const weight = (layer: string): LazyArray => {
    const found = weights.get(`${layer}.weight`);
    if (!found) throw new InputError(`${location}: the weight of ${layer} is missing; name a complete checkpoint`);
    return found;
  };
  const [width, inputs] = weight("encoder.conv1").shape;
  const [size, latentWidth] = weight("quantizer.embedding").shape;
  // The original draws its speaker channels afresh on every call, so nothing was learned from them.
  weights.set("decoder.conv.weight", await firstInputs(weight("decoder.conv"), latentWidth));
  const blocks = [...weights.keys()].filter((name) => /^encoder\.stack.*conv1\.weight$/.test(name)).length;
  const settings: SpeechSettings = {
    input: featuresWith(inputs),
    output: featuresWith(weight("decoder.out").shape[1]),
    floor: 0,
    width,
    innerWidth: blocks > 0 ? weight("decoder.stack.units.0.conv1").shape[0] : width,
    blocks,
    latentWidth,
    quantizer: { size, learning: "gradient", start: "uniform" },
  };
  return { location, weights, settings };
}
