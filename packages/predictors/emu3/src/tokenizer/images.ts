import { type DiscreteTokenizer, decodeVideo, encodeVideo } from "@reverie/contracts";
import type { Tensor } from "@reverie/tensor";
import { Emu3Tokenizer } from "./tokenizer.js";

/** With any tokenizer, an image is the first latent frame of a still clip. [B, 3, 1, H, W] -> [B, 1, h, w, M] */
export async function encodeImages(tokenizer: DiscreteTokenizer, images: Tensor): Promise<Tensor> {
  if (tokenizer instanceof Emu3Tokenizer) return tokenizer.encodeImages(images);
  return (await encodeVideo(tokenizer, images)).slice(1, 0, 1);
}

/** [B, 1, h, w, M] -> [B, 3, 1, H, W] */
export function decodeImages(tokenizer: DiscreteTokenizer, codes: Tensor): Promise<Tensor> {
  if (tokenizer instanceof Emu3Tokenizer) return tokenizer.decodeImages(codes);
  const { window, stride } = tokenizer.spec;
  return decodeVideo(tokenizer, codes.broadcastTo(codes.shape.with(1, window / stride[0])), { frames: 1 });
}
