import { InputError, type TaskOptions } from "@reverie/base";
import {
  type DiscreteTokenizer,
  decodeVideo,
  decodeVideoLatents,
  encodeVideo,
  encodeVideoLatents,
  hasCodes,
  hasLatents,
  type LatentTokenizer,
} from "@reverie/contracts";
import { clipsToTensor, type Frame } from "@reverie/media/frames";
import { z } from "zod";
import type { Loaded, Piece } from "../engine/jobs.js";
import { framesOf } from "./predictors.js";
import { loadTokenizer } from "./tokenizers.js";

const Trained = z.object({ size: z.object({ width: z.int(), height: z.int() }), fps: z.number().optional() });
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Codes with close numbers have nothing in common, so they get colours that are far apart. */
function colourOf(code: number): number[] {
  const level = 110 + 35 * (code % 3);
  return [0, 1, 2].map((channel) => level + 70 * Math.cos(code * GOLDEN_ANGLE + (channel * 2 * Math.PI) / 3));
}

async function throughCodes(tokenizer: DiscreteTokenizer, window: readonly Frame[]): Promise<Piece> {
  const encoded = await encodeVideo(tokenizer, clipsToTensor([window]));
  const [, , height, width, books] = encoded.shape;
  const [values, each] = [await encoded.ints(), height * width * books];
  const codes = window.map((_, time) => {
    const start = Math.floor(time / tokenizer.spec.stride[0]) * each;
    return [...values.subarray(start, start + each)];
  });
  const maps = codes.map((frame) => ({
    width,
    height,
    data: Uint8Array.from(frame.filter((_, i) => i % books === 0).flatMap(colourOf)),
  }));
  return { frames: await framesOf(await decodeVideo(tokenizer, encoded, { frames: window.length })), codes, maps };
}

/** The map shows the first three channels as red, green and blue. */
async function throughLatents(tokenizer: LatentTokenizer, window: readonly Frame[]): Promise<Piece> {
  const latents = await encodeVideoLatents(tokenizer, clipsToTensor([window]));
  const [, channels, length, height, width] = latents.shape;
  const values = await latents.floats();
  const maps = window.map((_, time) => {
    const plane = (channel: number): number =>
      ((channel % channels) * length + Math.floor(time / tokenizer.spec.stride[0])) * height * width;
    const shade = (i: number): number => 127.5 * (1 + Math.tanh(values[plane(i % 3) + Math.floor(i / 3)] / 2));
    return { width, height, data: Uint8Array.from({ length: height * width * 3 }, (_, i) => shade(i)) };
  });
  return { frames: await framesOf(await decodeVideoLatents(tokenizer, latents, { frames: window.length })), maps };
}

export async function load(folder: string, options: TaskOptions): Promise<Loaded> {
  const tokenizer = await loadTokenizer(folder, options);
  const trained = Trained.safeParse(tokenizer.preprocessing).data;
  if (!trained)
    throw new InputError(`${folder}: records no frame size; use \`reconstruct --size\` on the command line`);
  const { window, stride, codebooks } = tokenizer.spec;
  return {
    info: { input: { ...trained, frames: window }, stride, codebooks },
    tasks: {
      async *tokens({ frames }) {
        for (let start = 0; start < frames.length; start += window) {
          const part = frames.slice(start, start + window);
          if (hasCodes(tokenizer)) yield await throughCodes(tokenizer, part);
          else if (hasLatents(tokenizer)) yield await throughLatents(tokenizer, part);
        }
      },
    },
    dispose: async () => tokenizer.dispose?.(),
  };
}
