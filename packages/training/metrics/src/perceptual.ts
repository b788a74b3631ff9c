import { InputError, type TaskOptions } from "@reverie/base";
import { openCheckpoint, type WeightSource } from "@reverie/checkpoint";
import type { Tensor } from "@reverie/tensor";
import { Lpips } from "./networks/lpips.js";
import { networkName } from "./networks/name.js";
import { ResNet } from "./networks/resnet.js";
import { Vgg19 } from "./networks/vgg19.js";

/** How different two pictures look. */
export interface PerceptualDistance {
  /** What to call its scores: "lpips" only for LPIPS, and otherwise such as "distance-resnet18.a1_in1k". */
  readonly name: string;
  /** Two of [B, 3, H, W] in [-1, 1] -> [B]. It only builds graph, so it works while tracing, and has gradients. */
  distance(a: Tensor, b: Tensor): Tensor;
  /** Only VGG-19 has it: the cosine similarity of the activations, [B]. */
  similarity?(a: Tensor, b: Tensor): Tensor;
}

/**
 * LPIPS from a checkpoint that contains it, or the distance between a ResNet's or VGG-19's activations. `sources` are
 * paths or `hf:` names; several are read as one, for LPIPS's linear layers and VGG-16 in files of their own.
 */
export async function openPerceptual(
  sources: string | readonly string[],
  options: TaskOptions = {},
): Promise<PerceptualDistance> {
  const names = [sources].flat();
  const files = await Promise.all(names.map((name) => openCheckpoint(name, options)));
  const source: WeightSource = {
    location: names.join(" and "),
    weights: new Map(files.flatMap(({ weights }) => [...weights])),
  };
  const Network = [Lpips, ResNet, Vgg19].find((candidate) => candidate.isIn(source));
  if (!Network) {
    const remedy = "name a full taming-transformers checkpoint, or a ResNet such as hf:timm/resnet18.a1_in1k";
    throw new InputError(`${source.location}: holds neither LPIPS nor a ResNet nor VGG-19; ${remedy}`);
  }
  const network = await Network.load(source);
  return {
    name: Network === Lpips ? "lpips" : `distance-${networkName(names[0])}`,
    distance: (a, b) => network.distance(a, b),
    similarity: network instanceof Vgg19 ? (a, b) => network.similarity(a, b) : undefined,
  };
}
