import { parseSettings, type SettingsLayer } from "@reverie/base";
import { z } from "zod";
import { tamingQuantizer } from "../import.js";

/** The original trains without end. Unless a length is given, a run is this many times `disc_start`. */
const STEPS_PER_START = 5;
const FEWEST_STEPS = 1000;

const count = z.int().positive();
const weight = z.number().nonnegative().default(1);
const rgb = z.literal(3, { error: "expected 3; only RGB pictures are supported" }).optional();
const off = (what: string): z.ZodOptional<z.ZodLiteral<false>> =>
  z.literal(false, { error: `expected false; ${what}` }).optional();

const Network = z.strictObject({
  ch: count,
  ch_mult: z.array(count),
  num_res_blocks: count,
  attn_resolutions: z.array(count),
  resolution: count,
  z_channels: count,
  dropout: z.number().default(0),
  in_channels: rgb,
  out_ch: rgb,
  double_z: off("a model with doubled latents is no VQGAN"),
  give_pre_end: off("the decoder must end in pixels"),
  resamp_with_conv: z.literal(true, { error: "expected true; only resampling by convolution is supported" }).optional(),
});
const Codebook = z.object({ embed_dim: count, n_embed: count });

const Loss = z.strictObject({
  disc_start: z.int().nonnegative().default(0),
  disc_weight: weight,
  disc_factor: weight,
  disc_ndf: count.default(64),
  disc_num_layers: count.default(3),
  disc_loss: z.enum(["hinge", "vanilla"]).default("hinge"),
  disc_conditional: off("a conditional discriminator is not supported"),
  use_actnorm: z.boolean().default(false),
  codebook_weight: weight,
  perceptual_weight: weight,
  disc_in_channels: rgb,
  // Neither changes what the original learns.
  pixelloss_weight: z.number().optional(),
  n_classes: count.optional(),
});

const Whole = z.object({
  model: z.object({
    base_learning_rate: z.number().positive().default(4.5e-6),
    target: z
      .string()
      .regex(/\.VQModel(Interface)?$/, "expected taming.models.vqgan.VQModel")
      .optional(),
    params: Codebook.extend({ ddconfig: Network, lossconfig: z.object({ params: Loss.prefault({}) }).prefault({}) }),
  }),
  data: z
    .object({
      params: z.object({
        batch_size: count.optional(),
        train: z.object({ params: z.object({ size: count.optional() }).optional() }).optional(),
      }),
    })
    .optional(),
  lightning: z
    .object({ trainer: z.object({ max_steps: count, accumulate_grad_batches: count }).partial().optional() })
    .optional(),
});

/** Only the network's keys and the codebook's, side by side, as in the presets of RIVER and YODA. */
const Flat = Network.extend(Codebook.shape);

function readWhole({ value, source }: SettingsLayer): z.output<typeof Whole> {
  if ("model" in value) return parseSettings(Whole, value, source);
  const { embed_dim, n_embed, ...ddconfig } = parseSettings(Flat, value, source);
  return Whole.parse({ model: { params: { embed_dim, n_embed, ddconfig } } });
}

/** A taming-transformers configuration as one of our presets, for a run of `steps`. Others pass through. */
export function fromTaming(layer: SettingsLayer, steps?: number): SettingsLayer {
  if (!("model" in layer.value || "ch_mult" in layer.value)) return layer;
  const { model, data, lightning } = readWhole(layer);
  const { ddconfig: network, lossconfig, embed_dim, n_embed } = model.params;
  const loss = lossconfig.params;
  const { max_steps, accumulate_grad_batches: accumulate = 1 } = lightning?.trainer ?? {};
  const total = steps ?? max_steps ?? Math.max(FEWEST_STEPS, STEPS_PER_START * loss.disc_start);
  const batch = data?.params.batch_size ?? 5;
  const value = {
    width: network.ch,
    multipliers: network.ch_mult,
    blocks: network.num_res_blocks,
    attention: [...network.ch_mult.keys()].filter((level) =>
      network.attn_resolutions.includes(network.resolution >> level),
    ),
    dropout: network.dropout,
    bottleneck: network.z_channels,
    latentWidth: embed_dim,
    quantizer: tamingQuantizer(n_embed, loss.codebook_weight),
    loss: {
      perceptual: loss.perceptual_weight,
      adversarial: loss.disc_weight * loss.disc_factor,
      start: Math.min(1, loss.disc_start / total),
      kind: loss.disc_loss,
      discriminator: {
        width: loss.disc_ndf,
        layers: loss.disc_num_layers,
        norm: loss.use_actnorm ? "activation" : "batch",
      },
    },
    data: { size: data?.params.train?.params?.size ?? network.resolution },
    training: {
      rate: model.base_learning_rate * batch * accumulate,
      betas: [0.5, 0.9],
      batch,
      accumulate,
      steps: total,
    },
  };
  return { value, source: layer.source };
}
