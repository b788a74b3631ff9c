import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { readJsonBeside, type WeightSource } from "@reverie/checkpoint";
import { z } from "zod";
import { Emu3Config } from "./config.js";
import { readOriginalConfig, renamed } from "./original.js";
import { Marks, type VocabularyConfig } from "./vocabulary.js";

/** Before the decoder's names: Emu3's two layouts, and a plain Llama's. */
const PREFIX = /^(text_model\.model\.|model\.text_model\.|text_model\.(?=lm_head)|(?=lm_head)|model\.(?!vqmodel))/;
/** The example that goes with the published weights draws from this many codes. */
const PUBLISHED_TOP_K = 2048;

const count = z.int().positive();
const Stops = z.union([z.int().transform((id) => [id]), z.array(z.int())]).nullish();
const PlainRotary = z
  .literal("default", "only plain rotary positions are supported; use a model without rope scaling")
  .optional();
const Rotary = z.object({ rope_type: PlainRotary, type: PlainRotary, rope_theta: z.number().optional() }).nullish();

const Decoder = z.object({
  vocab_size: count.default(184622),
  hidden_size: count.optional(),
  intermediate_size: count.optional(),
  num_hidden_layers: count.optional(),
  num_attention_heads: count.optional(),
  num_key_value_heads: count.nullish(),
  head_dim: count.nullish(),
  hidden_act: z.literal("silu").optional(),
  rms_norm_eps: z.number().optional(),
  rope_theta: z.number().optional(),
  rope_scaling: Rotary,
  rope_parameters: Rotary,
  max_position_embeddings: count.optional(),
  attention_bias: z.boolean().optional(),
  mlp_bias: z.boolean().optional(),
  tie_word_embeddings: z.boolean().optional(),
  attention_dropout: z.number().optional(),
  eos_token_id: Stops,
});

const Original = z.discriminatedUnion("model_type", [
  z.object({
    model_type: z.literal("emu3"),
    text_config: Decoder.prefault({}),
    vocabulary_map: z.record(z.string(), z.int().nonnegative()),
  }),
  Decoder.extend({ model_type: z.literal("llama") }),
]);
const Processor = z.object({ min_pixels: count.optional(), max_pixels: count.optional() });

const MARK_NAMES: Readonly<Record<keyof Marks, string>> = {
  start: "<|extra_203|>",
  end: "<|extra_204|>",
  imageStart: "<|image start|>",
  codesStart: "<|image token|>",
  rowEnd: "<|extra_200|>",
  frameEnd: "<|extra_201|>",
  imageEnd: "<|image end|>",
};

/** Whether a checkpoint is an Emu3's or a Llama's, in Hugging Face's layout. */
export function detectEmu3({ weights }: WeightSource): boolean {
  const names = renamed(weights, PREFIX);
  return names.has("embed_tokens.weight") && names.has("layers.0.mlp.gate_proj.weight");
}

function visualTokens(map: Readonly<Record<string, number>>, source: string): NonNullable<VocabularyConfig["visual"]> {
  const codeName = (code: number): string => `<|visual token ${String(code).padStart(6, "0")}|>`;
  const missing = [...Object.values(MARK_NAMES), codeName(0)].find((name) => !(name in map));
  if (missing)
    throw new InputError(`${source}: vocabulary_map has no ${missing}; use the config.json that came with the weights`);
  const runs: [number, number][] = [];
  for (let code = 0; codeName(code) in map; code++) {
    const [last, token] = [runs.at(-1), map[codeName(code)]];
    if (last && last[0] + last[1] === token) last[1]++;
    else runs.push([token, 1]);
  }
  const marks = Marks.parse(Object.fromEntries(Object.entries(MARK_NAMES).map(([mark, name]) => [mark, map[name]])));
  return { marks, codebooks: [runs] };
}

/** The decoder's weights, and what the files beside them say. */
export async function importDecoder(
  checkpoint: WeightSource,
  options: TaskOptions,
): Promise<WeightSource & { settings: Emu3Config; vocabulary: VocabularyConfig }> {
  const { location } = checkpoint;
  const { value, source } = await readOriginalConfig(checkpoint, options);
  const original = parseSettings(Original, value, source);
  const beside = async <T>(schema: z.ZodType<T>, name: string): Promise<T> =>
    parseSettings(schema, (await readJsonBeside(location, name, options)) ?? {}, source.replace(/config\.json$/, name));
  const processor = await beside(Processor, "preprocessor_config.json");
  const generation = await beside(z.object({ eos_token_id: Stops }), "generation_config.json");

  const isEmu3 = original.model_type === "emu3";
  const given = isEmu3 ? original.text_config : original;
  // What is absent takes its family's default. Ours are Emu3's.
  const usual = isEmu3
    ? undefined
    : { keyHeads: given.num_attention_heads, rotaryBase: 1e4, epsilon: 1e-6, context: 2048 };
  const settings = {
    width: given.hidden_size,
    innerWidth: given.intermediate_size,
    layers: given.num_hidden_layers,
    heads: given.num_attention_heads,
    keyHeads: given.num_key_value_heads ?? usual?.keyHeads,
    headWidth: given.head_dim ?? undefined,
    context: given.max_position_embeddings ?? usual?.context,
    rotaryBase: given.rope_parameters?.rope_theta ?? given.rope_theta ?? usual?.rotaryBase,
    epsilon: given.rms_norm_eps ?? usual?.epsilon,
    attentionBias: given.attention_bias,
    innerBias: given.mlp_bias,
    tied: given.tie_word_embeddings,
    dropout: given.attention_dropout,
    pictures: { leastPixels: processor.min_pixels, mostPixels: processor.max_pixels },
    sampling: { topK: PUBLISHED_TOP_K },
  };
  const visual = isEmu3 ? visualTokens(original.vocabulary_map, source) : undefined;
  const stops = new Set([given.eos_token_id, generation.eos_token_id, visual?.marks.end].flatMap((ids) => ids ?? []));
  return {
    location,
    weights: renamed(checkpoint.weights, PREFIX),
    settings: parseSettings(Emu3Config, settings, source),
    vocabulary: { size: given.vocab_size, stops: [...stops], visual },
  };
}
