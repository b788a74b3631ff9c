import { balanceAdversarial, generatorLoss, type PatchDiscriminator } from "@reverie/losses";
import type { PerceptualDistance } from "@reverie/metrics";
import type { Mode } from "@reverie/nn";
import type { Statistics } from "@reverie/quantizers";
import type { Key, Tensor } from "@reverie/tensor";
import type { VqGan } from "./vqgan.js";

/** The terms besides the pixels' error, each with its weight. */
export interface Judges {
  readonly perceptual?: { readonly network: PerceptualDistance; readonly weight: number };
  readonly adversarial?: { readonly network: PatchDiscriminator; readonly weight: number };
}

export interface VqGanLoss {
  readonly loss: Tensor;
  readonly metrics: Readonly<Record<string, Tensor>>;
  /** For the quantizer's `update`. */
  readonly statistics: Statistics;
  /** For the discriminator's own step, [B·T, 3, H, W] each. */
  readonly outputs: Readonly<Record<"real" | "fake", Tensor>>;
}

/** Esser et al. (2021): pixel and perceptual error, an adversarial term balanced against them, and the quantizer's. */
export function vqGanLoss({ network }: VqGan, video: Tensor, judges: Judges = {}, key?: Key, mode?: Mode): VqGanLoss {
  const { perceptual, adversarial } = judges;
  const { vectors, loss: quantization, statistics, ...quantized } = network.quantize(network.encode(video, mode), key);
  const [real, fake] = [video, network.decode(vectors, mode)].map((x) => x.rearrange("b c t h w -> (b t) c h w"));
  let loss = fake.sub(real).abs().mean();
  const metrics: Record<string, Tensor> = { pixels: loss, quantization, ...quantized.metrics };
  if (perceptual) {
    metrics.perceptual = perceptual.network.distance(real, fake).mean();
    loss = loss.add(metrics.perceptual.mul(perceptual.weight));
  }
  if (adversarial) {
    metrics.adversarial = generatorLoss(adversarial.network.forward(fake, mode));
    ({ loss, weight: metrics.adaptiveWeight } = balanceAdversarial({
      reconstruction: loss,
      adversarial: metrics.adversarial,
      output: fake,
      lastLayer: network.decoder.conv_out.weight,
      share: adversarial.weight,
    }));
  }
  return { loss: loss.add(quantization), metrics, statistics, outputs: { real, fake } };
}
