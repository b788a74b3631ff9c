import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { type LazyArray, NdArray, type WeightSource } from "@reverie/checkpoint";
import { z } from "zod";
import { type Renames, readOriginalConfig, renamed } from "../original.js";
import { CausalConfig } from "./config.js";

const count = z.int().positive();

/** What is absent takes the published value. */
const Original = z.object({
  vq_config: z
    .object({
      codebook_size: count.default(32768),
      embed_dim: count.optional(),
      double_latent: z.literal(false).optional(),
      temporal_downsample_factor: count.default(4),
      base_channels: count.optional(),
      channel_multiplier: z.array(count).optional(),
      num_res_blocks: count.optional(),
      attn_resolutions: z.array(z.int()).optional(),
      num_attention_heads: count.optional(),
    })
    .prefault({}),
});

/** From the original's names to those of VQGAN's layers. */
const RENAMES: Renames = [
  [/^quantize\./, "quantizer."],
  [/^(encoder|decoder)\.(?=time_)/, "time_$1."],
  [/^(time_.*?|(post_)?quant_conv)(\.conv)+\.(?=weight|bias)/, "$1."],
  [/\.(down|up)_block\./, "."],
  [/\.middle_block\./, ".mid."],
  [/\.attn_norms\.(\d+)\./, ".attn.$1.norm."],
  [/\.attn_norm\./, ".attn_1.norm."],
  [/\.([qkv])_proj\./, ".$1."],
  [/\.out_proj\./, ".proj_out."],
];

/** Attention's linear maps are 1×1 convolutions here. */
function asKernel(array: LazyArray): LazyArray {
  const shape = [...array.shape, 1, 1];
  return { dtype: array.dtype, shape, read: async () => new NdArray((await array.read()).bytes, shape, array.dtype) };
}

export async function importTokenizer(
  checkpoint: WeightSource,
  options: TaskOptions & { readonly window?: number },
): Promise<WeightSource & { settings: CausalConfig }> {
  const { location } = checkpoint;
  const own = [...renamed(checkpoint.weights, /^(model\.)?vqmodel\./, RENAMES)];
  if (own.length === 0) throw new InputError(`${location}: holds no tokenizer of pictures; name an Emu3 model`);
  const { value, source } = await readOriginalConfig(checkpoint, options);
  const { vq_config: given } = parseSettings(Original, value, source);
  const settings = {
    architecture: "causal",
    width: given.base_channels,
    multipliers: given.channel_multiplier,
    blocks: given.num_res_blocks,
    attention: given.attn_resolutions,
    heads: given.num_attention_heads,
    timeStride: given.temporal_downsample_factor,
    window: options.window ?? 2 * given.temporal_downsample_factor,
    latentWidth: given.embed_dim,
    quantizer: { size: given.codebook_size, learning: "gradient", start: "uniform", restart: false },
  };
  const weights = new Map(
    own.map(([name, array]) => [name, /\.attn.*\.([qkv]|proj_out)\.weight$/.test(name) ? asKernel(array) : array]),
  );
  return { location, weights, settings: parseSettings(CausalConfig, settings, source) };
}
