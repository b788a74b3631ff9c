// The layout of Hugging Face's `JukeboxModel` and `JukeboxPrior`.
import { InputError, parseSettings } from "@reverie/base";
import { NdArray, type WeightSource } from "@reverie/checkpoint";
import { z } from "zod";
import { JukeboxConfig, LEVELS, PriorConfig, type ResnetConfig, type StackConfig } from "./config.js";

const count = z.int().positive();
const PATTERNS = {
  raw_column_previous_row_attention: "factored",
  enc_dec_with_lyrics: "factored-prime",
  large_separated_enc_dec_w_lyrics: "factored-cross",
  full_dense_attention: ["dense"],
} satisfies Record<string, StackConfig["pattern"]>;

const Resnet = z.object({
  res_conv_width: count,
  res_conv_depth: count,
  res_dilation_growth_rate: count,
  res_dilation_cycle: count.nullish(),
  res_convolution_multiplier: z.number(),
  conv_res_scale: z.boolean().nullish(),
});

const VqVae = Resnet.extend({
  levels: count,
  res_downs_t: z.array(count),
  res_strides_t: z.array(count),
  multipliers: z.array(count),
  embed_dim: count,
  nb_discrete_codes: count,
  conv_input_shape: z.literal(1).optional(),
  lmu: z.number().default(0.99),
  commit: z.number().default(0.02),
  hop_fraction: z.array(z.number()).default([0.125, 0.5, 0.5]),
});

const Stack = z.object({
  hidden_size: count,
  num_layers: count,
  n_heads: count,
  blocks: count,
  attention_pattern: z.keyof(z.object(PATTERNS)),
  attention_multiplier: z.number(),
  mlp_multiplier: z.number(),
  attn_res_scale: z.boolean(),
  init_scale: z.number(),
  act_fn: z.literal("quick_gelu").optional(),
});

/** A whole model's own values of these win over each prior's. */
const Shared = z.object({
  sampling_rate: count,
  timing_dims: count,
  min_duration: z.number(),
  max_duration: z.number(),
  max_nb_genres: count,
  metadata_conditioning: z.boolean(),
});

const Prior = Stack.extend({
  ...Resnet.shape,
  ...Shared.shape,
  n_ctx: count,
  music_vocab_size: count,
  nb_relevant_lyric_tokens: z.int().nonnegative(),
  lyric_vocab_size: count,
  is_encoder_decoder: z.boolean(),
  merged_decoder: z.boolean(),
  metadata_dims: z.tuple([count, count]),
  encoder_config: Stack.nullish(),
  encoder_loss_fraction: z.number().default(0.4),
  alignment_layer: z.int().nullish(),
  alignment_head: z.int().nullish(),
  level: z.int().nonnegative().default(0),
  res_downs_t: z.array(count),
  res_strides_t: z.array(count),
});

const Whole = Shared.partial().extend({
  vqvae_config: VqVae,
  hop_fraction: z.array(z.number()).optional(),
  prior_config_list: z.array(Prior).nullish(),
  prior_0: Prior.optional(),
  prior_1: Prior.optional(),
  prior_2: Prior.optional(),
});

const resnetOf = (given: z.output<typeof Resnet>): ResnetConfig => ({
  width: given.res_conv_width,
  depth: given.res_conv_depth,
  growth: given.res_dilation_growth_rate,
  cycle: given.res_dilation_cycle ?? undefined,
  innerMultiplier: given.res_convolution_multiplier,
  resScale: given.conv_res_scale ?? false,
});

const stackOf = (given: z.output<typeof Stack>): StackConfig => ({
  width: given.hidden_size,
  layers: given.num_layers,
  heads: given.n_heads,
  blocks: given.blocks,
  pattern: PATTERNS[given.attention_pattern],
  attentionMultiplier: given.attention_multiplier,
  mlpMultiplier: given.mlp_multiplier,
  resScale: given.attn_res_scale,
  initScale: given.init_scale,
});

function priorOf(given: z.output<typeof Prior>, index: number): z.input<typeof PriorConfig> {
  const { metadata_conditioning: isLabelled, alignment_layer: layer, alignment_head: head } = given;
  const [genres, artists] = given.metadata_dims;
  // The files do not say which spelling a prior reads. Of the published ones, only 1b-lyrics has v3's 604 genres.
  const spelling = genres === 604 ? "v3" : "v2";
  const timing = { bins: given.timing_dims, shortest: given.min_duration, longest: given.max_duration };
  const lyrics = {
    length: given.nb_relevant_lyric_tokens,
    vocabulary: given.lyric_vocab_size,
    encoder: !given.is_encoder_decoder && given.encoder_config ? stackOf(given.encoder_config) : undefined,
    lossFraction: given.encoder_loss_fraction,
    alignment: typeof layer === "number" && typeof head === "number" ? { layer, head } : undefined,
  };
  return {
    ...stackOf(given),
    context: given.n_ctx,
    untied: given.merged_decoder,
    labels: isLabelled ? { artists, genres, slots: given.max_nb_genres, spelling } : undefined,
    timing: isLabelled && index === 0 ? timing : undefined,
    lyrics: lyrics.length > 0 ? lyrics : undefined,
    conditioner: index > 0 ? resnetOf(given) : undefined,
    sampling: { temperature: index === 2 ? 0.99 : 0.98 },
  };
}

/** Whether the weights are a Jukebox's, or those of one of its priors. */
export function detectJukebox({ weights }: WeightSource): boolean {
  return weights.has("vqvae.bottleneck.level_blocks.0.codebook") || weights.has("prior.pos_emb.pos_emb");
}

export function importedConfig(value: Readonly<Record<string, unknown>>, name: string): JukeboxConfig {
  if (value.model_type === "jukebox_prior") {
    throw new InputError(`${name}: holds one prior and no VQ-VAE, so it cannot make sound; name the whole model`);
  }
  const whole = parseSettings(Whole, value, name);
  const { vqvae_config: vqvae, hop_fraction: hops = vqvae.hop_fraction } = whole;
  const listed = whole.prior_config_list ?? [whole.prior_0, whole.prior_1, whole.prior_2].flatMap((each) => each ?? []);
  const priors = listed.map((each) => ({ ...each, ...Shared.partial().parse(whole) }));
  const levels = Array.from({ length: vqvae.levels }, (_, level) => ({
    stride: vqvae.res_strides_t[level],
    downs: vqvae.res_downs_t[level],
    multiplier: vqvae.multipliers[level],
  }));
  const quantizer = { size: vqvae.nb_discrete_codes, decay: vqvae.lmu, commitment: vqvae.commit, restart: "videogpt" };
  const settings = {
    sampleRate: whole.sampling_rate ?? priors.at(0)?.sampling_rate,
    vqvae: { ...resnetOf(vqvae), levels, latentWidth: vqvae.embed_dim, quantizer },
    priors: Object.fromEntries(
      priors.map((each, index) => [LEVELS[index], { ...priorOf(each, index), hopFraction: hops[index] }]),
    ),
  };
  return parseSettings(JukeboxConfig, settings, name);
}

/** What builds a prior that was saved alone. */
export function importedPrior(
  value: unknown,
  name: string,
): {
  config: PriorConfig;
  codes: number;
  above?: { stride: number; downs: number };
  sampleRate: number;
} {
  const given = parseSettings(Prior, value, name);
  const { level, res_strides_t: strides, res_downs_t: downs } = given;
  return {
    config: parseSettings(PriorConfig, priorOf(given, level), name),
    codes: given.music_vocab_size,
    above: level > 0 ? { stride: strides[level], downs: downs[level] } : undefined,
    sampleRate: given.sampling_rate,
  };
}

/** The file's weights under the names in `wanted`. */
export function importedWeights(
  { location, weights }: WeightSource,
  wanted: ReadonlyMap<string, unknown>,
): WeightSource {
  const renamed = new Map(weights);
  for (const [name, array] of weights) {
    if (name.endsWith(".codebook")) {
      const level = name.slice(0, -"codebook".length);
      renamed.delete(name);
      // The file lacks the moving averages. These start them from the codebook, so that fine-tuning keeps it.
      renamed.set(`${level}embeddings`, array).set(`${level}z_avg`, array);
      renamed.set(`${level}N`, NdArray.from(new Float32Array(array.shape[0]).fill(1), [array.shape[0]]));
      renamed.set(`${level}started`, NdArray.from(Int32Array.of(1), []));
    }
    // A tied output matrix is the table of tokens, and may be stored under either name.
    const table = name.replace(/fc_proj_out\.weight$/, "embed_tokens.weight");
    if (table !== name && !wanted.has(name)) {
      renamed.delete(name);
      if (!weights.has(table)) renamed.set(table, array);
    }
  }
  return { location, weights: renamed };
}
