import { InputError, isRecord, mergeSettings, nearest, type SettingsLayer, type TaskOptions } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { CODES_PER_SECOND } from "../config.js";
import { SpeechVqVae } from "../speech.js";

/** The settings of VQ-VAE-Speech that are ours under another name. */
const RENAMED: Readonly<Record<string, string>> = {
  num_epochs: "epochs",
  batch_size: "training.batch",
  learning_rate: "training.rate",
  sampling_rate: "rate",
  input_features_type: "input.kind",
  output_features_type: "output.kind",
  input_features_filters: "input.filters",
  output_features_filters: "output.filters",
  augment_input_features: "input.deltas",
  augment_output_features: "output.deltas",
  decoder_type: "decoder",
  num_embeddings: "quantizer.size",
  embedding_dim: "latentWidth",
  commitment_cost: "quantizer.commitment",
  num_hiddens: "width",
  residual_channels: "innerWidth",
  num_residual_layers: "blocks",
  record_codebook_stats: "record.codebook",
  record_gradient_stats: "record.gradients",
};
const CONVERTED = [
  "decay",
  "length",
  "use_jitter",
  "jitter_probability",
  "use_speaker_conditioning",
  "use_kaiming_normal",
];
const KNOWN = [...Object.keys(RENAMED), ...CONVERTED];

const isOriginal = (name: string): boolean => name.includes("_") || KNOWN.includes(name);

/** Whether a file has any of the original's names, none of which is one of ours. */
export const hasOriginalNames = ({ value }: SettingsLayer): boolean =>
  Object.keys(value).some((name) => KNOWN.includes(name));

/** Our settings by dotted path, each with the original's name that it comes from. */
function* converted({ value: given, source }: SettingsLayer): Generator<[path: string, value: unknown, from: string]> {
  const typed = <T>(name: string, kind: string, is: (value: unknown) => value is T): T | undefined => {
    const value = given[name];
    if (value === undefined || is(value)) return value;
    const place = typeof source === "string" ? source : source([name]);
    throw new InputError(`${place}: ${name}: expected ${kind}, got ${JSON.stringify(value)}`);
  };
  const flag = (name: string): boolean | undefined => typed(name, "true or false", (x) => typeof x === "boolean");
  const number = (name: string): number | undefined => typed(name, "a number", (x) => typeof x === "number");

  for (const [name, path] of Object.entries(RENAMED)) yield [path, given[name], name];
  const [decay, length, jitters] = [number("decay"), number("length"), flag("use_jitter")];
  const [speakers, kaiming] = [flag("use_speaker_conditioning"), flag("use_kaiming_normal")];
  if (decay !== undefined)
    yield ["quantizer", decay === 0 ? { learning: "gradient" } : { learning: "ema", decay }, "decay"];
  const rate = number("sampling_rate") ?? number("rate") ?? 16_000;
  if (length !== undefined) yield ["window", Math.round((length * CODES_PER_SECOND) / rate), "length"];
  yield ["jitter", jitters === false ? 0 : (given.jitter_probability ?? (jitters && 0.12)), "jitter_probability"];
  if (speakers !== undefined) yield ["speakerWidth", speakers ? 40 : 0, "use_speaker_conditioning"];
  if (kaiming !== undefined) yield ["init", kaiming ? "kaiming" : "default", "use_kaiming_normal"];
}

/** Turns the original's names into ours, and leaves ours as they are. Its other settings are passed over with a note. */
export function translate(layer: SettingsLayer, { onNote }: TaskOptions = {}): SettingsLayer {
  if (!hasOriginalNames(layer)) return layer;
  const { value, source } = layer;
  const placeOf = (name: string): string => (typeof source === "string" ? source : source([name]));
  const unused = Object.keys(value).filter((name) => isOriginal(name) && !KNOWN.includes(name));
  const hinted = unused.map((name) =>
    nearest(name, KNOWN) ? `${name} (did you mean ${nearest(name, KNOWN)}?)` : name,
  );
  if (unused.length > 0) onNote?.(`${placeOf(unused[0])}: these settings have no effect here: ${hinted.join(", ")}`);
  const renamed = [...converted(layer)].flatMap(([path, setting, from]) => {
    const nested = path.split(".").reduceRight((inner, name) => ({ [name]: inner }), setting);
    return setting !== undefined && isRecord(nested) ? [{ value: nested, source: `${placeOf(from)} (${from})` }] : [];
  });
  const own = Object.entries(value).filter(([name]) => !isOriginal(name));
  return mergeSettings({ value: Object.fromEntries(own), source }, ...renamed);
}

/** Imports a checkpoint, taking from the original's file of settings those that the weights do not show. */
export function importWithSettings(
  checkpoint: WeightSource,
  options: TaskOptions & { readonly config?: SettingsLayer },
): Promise<SpeechVqVae> {
  const { value, source } = translate(options.config ?? { value: {}, source: "" });
  const { rate, input, output, normalize, jitter } = value;
  return SpeechVqVae.import(checkpoint, {
    ...options,
    config: { value: { rate, input, output, normalize, jitter }, source },
  });
}
