import { InputError, parseSettings } from "@reverie/base";
import type { Runs } from "@reverie/contracts";
import { compile, Tensor } from "@reverie/tensor";
import { z } from "zod";
import { evenlySpaced, walk } from "./sample.js";
import type { Vae } from "./vae.js";

const MorphOptions = z.object({ frames: z.int().min(2).default(10) });
const EditOptions = z.object({ amounts: z.array(z.number()).min(1).default([-1, -0.5, 0, 0.5, 1, 1.5, 2]) });

const describe = ({ shape }: Tensor): string => `[${shape.join(", ")}]`;

async function stillLatents(vae: Vae, images: Tensor): Promise<Tensor> {
  if (images.shape[2] === 1) return vae.encodeLatents(images);
  throw new InputError(`expected still images [batch, 3, 1, height, width], got ${describe(images)}; take one frame`);
}

/** Images [B, 3, 1, H, W] -> [B, 3, frames, H, W], along the straight line between their latents. */
export async function morph(
  vae: Vae,
  from: Tensor,
  to: Tensor,
  options: z.input<typeof MorphOptions> = {},
): Promise<Tensor> {
  const { frames } = parseSettings(MorphOptions, options, "");
  if (describe(from) !== describe(to)) {
    throw new InputError(`cannot morph ${describe(from)} into ${describe(to)}; bring both to one size`);
  }
  const [start, end] = [await stillLatents(vae, from), await stillLatents(vae, to)];
  return walk(vae, start, end.sub(start), evenlySpaced(0, 1, frames));
}

/** The mean over all frames, [1, D, 1, h, w]. */
async function meanLatent(vae: Vae, videos: Runs, group: string): Promise<Tensor> {
  const accumulate = compile((latents: Tensor, sum?: Tensor) => latents.sum([0, 2], { keepDims: true }).add(sum ?? 0));
  let sum: Tensor | undefined;
  let count = 0;
  try {
    for await (const video of videos instanceof Tensor ? [videos] : videos) {
      sum = await accumulate(await vae.encodeLatents(video), sum);
      count += video.shape[0] * video.shape[2];
    }
  } finally {
    await accumulate.dispose();
  }
  if (!sum) throw new InputError(`there are no images ${group} the attribute; give at least one`);
  return sum.div(count);
}

/** The mean latent of images that have an attribute, less that of images which lack it: [1, D, 1, h, w]. */
export async function attributeDirection(vae: Vae, having: Runs, lacking: Runs): Promise<Tensor> {
  return (await meanLatent(vae, having, "with")).sub(await meanLatent(vae, lacking, "without"));
}

/** Images [B, 3, 1, H, W] -> [B, 3, amounts, H, W], with each multiple of the attribute added. */
export async function addAttribute(
  vae: Vae,
  images: Tensor,
  direction: Tensor,
  options: z.input<typeof EditOptions> = {},
): Promise<Tensor> {
  const { amounts } = parseSettings(EditOptions, options, "");
  const latents = await stillLatents(vae, images);
  if (direction.shape.slice(1).join() !== latents.shape.slice(1).join()) {
    const cause = `the direction is ${describe(direction)}, but the images' latents are ${describe(latents)}`;
    throw new InputError(`${cause}; find it with this model, on images of this size`);
  }
  return walk(vae, latents, direction, amounts);
}
