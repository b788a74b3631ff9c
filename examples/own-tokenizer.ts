// A tokenizer with nothing to train: each 8×8 cell becomes its mean colour, as one of 16 levels of red, green and blue.
//   reverie pixelcnn train --data clip.mp4 --tokenizer examples/dist/own-tokenizer.js --out runs/mosaic
import type { Tokenizer } from "@reverie/contracts";
import { compile, type Tensor } from "@reverie/tensor";

const CELL = 8;
const LEVELS = 16;

/** video [B, 3, T, H, W] in [-1, 1] -> int32 codes [B, T, h, w, 3] */
function encode(video: Tensor): Tensor {
  const cells = video.rearrange("b c t (h p) (w q) -> b t h w c (p q)", { p: CELL, q: CELL });
  const brightness = cells.mean(-1).add(1).div(2);
  const levels = brightness.mul(LEVELS - 1).round();
  return levels.clamp(0, LEVELS - 1).cast("int32");
}

/** codes -> video, in flat cells */
function decode(codes: Tensor): Tensor {
  const brightness = codes.cast("float32").div(LEVELS - 1);
  const colours = brightness.mul(2).sub(1).rearrange("b t h w c -> b t h w c 1 1");
  return colours.broadcastTo([...codes.shape, CELL, CELL]).rearrange("b t h w c p q -> b c t (h p) (w q)");
}

export default {
  spec: { stride: [1, CELL, CELL], window: 1, codebooks: [LEVELS, LEVELS, LEVELS] },
  identity: () => `mosaic-${CELL}-${LEVELS}`,
  encode: compile(encode),
  decode: compile(decode),
} satisfies Tokenizer;
