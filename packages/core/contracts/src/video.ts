import { InputError } from "@reverie/base";
import { Tensor } from "@reverie/tensor";
import { type Block, joinInTime } from "./block.js";
import { latentGrid } from "./fit.js";
import {
  type DiscreteTokenizer,
  hasCodes,
  hasLatents,
  type LatentTokenizer,
  type Tokenizer,
  type TokenizerSpec,
} from "./tokenizer.js";
import { type Form, type Pass, type Runs, streamPass } from "./windows.js";

export interface DecodeOptions {
  /** The frames that were encoded. Those that filled up the last window are dropped. */
  readonly frames?: number;
}

/** Refuses a code that its codebook does not have. codes [..., M] */
export function requireCodeRange(codes: Iterable<number>, codebooks: readonly number[], source = "the codes"): void {
  let index = 0;
  for (const code of codes) {
    const size = codebooks[index++ % codebooks.length];
    if (code >= 0 && code < size) continue;
    throw new InputError(`${source}: ${code} is outside 0 to ${size - 1}; use the tokenizer that made them`);
  }
}

function passes(spec: TokenizerSpec, form: Form, encode: Pass["run"], decode: Pass["run"]): [Pass, Pass] {
  const video: Form = { name: "video", channels: 3, scale: spec.stride };
  const checkSize = ({ extent: [, height, width] }: Block): unknown => latentGrid(spec, { height, width });
  const checkCodes = ({ isCodes, values }: Block): unknown => isCodes && requireCodeRange(values, spec.codebooks ?? []);
  return [
    { spec, from: video, to: form, check: checkSize, run: encode },
    { spec, from: form, to: video, check: checkCodes, run: decode },
  ];
}

function codePasses(tokenizer: DiscreteTokenizer): [encode: Pass, decode: Pass] {
  const codes: Form = { name: "codes", channels: tokenizer.spec.codebooks.length, scale: [1, 1, 1] };
  return passes(tokenizer.spec, codes, tokenizer.encode.bind(tokenizer), tokenizer.decode.bind(tokenizer));
}

function latentPasses(tokenizer: LatentTokenizer): [encode: Pass, decode: Pass] {
  const latents: Form = { name: "latents", channels: tokenizer.spec.latentWidth, scale: [1, 1, 1] };
  const { spec, encodeLatents, decodeLatents } = tokenizer;
  return passes(spec, latents, encodeLatents.bind(tokenizer), decodeLatents.bind(tokenizer));
}

/** Keeps the first `limit()` frames. The limit is asked for late, since a stream's length shows only at its end. */
async function* trimmed(blocks: AsyncIterable<Block>, limit: () => number): AsyncGenerator<Block> {
  let done = 0;
  for await (const block of blocks) {
    const [frames, height, width] = block.extent;
    const kept = Math.min(frames, limit() - done);
    if (kept <= 0) return;
    yield kept === frames ? block : block.cut([0, 0, 0], [kept, height, width]);
    done += kept;
  }
}

async function* tensors(blocks: AsyncIterable<Block>): AsyncGenerator<Tensor> {
  for await (const block of blocks) yield block.toTensor();
}

async function joined(blocks: AsyncIterable<Block>): Promise<Tensor> {
  const parts: Block[] = [];
  for await (const block of blocks) parts.push(block);
  return joinInTime(parts).toTensor();
}

function decoded(pass: Pass, runs: Runs, { frames = Infinity }: DecodeOptions): AsyncGenerator<Block> {
  if (!(frames >= 1)) throw new InputError(`frames: ${frames} is no count; give 1 or more`);
  return trimmed(streamPass(pass, runs), () => frames);
}

/** video [B, 3, T, H, W] of any length and size -> codes [B, t, h, w, M]. The last frame repeats to fill its window. */
export function encodeVideo(tokenizer: DiscreteTokenizer, video: Runs): Promise<Tensor> {
  return joined(streamPass(codePasses(tokenizer)[0], video));
}

/** codes [B, t, h, w, M] -> video [B, 3, T, H, W] */
export function decodeVideo(tokenizer: DiscreteTokenizer, codes: Runs, options: DecodeOptions = {}): Promise<Tensor> {
  return joined(decoded(codePasses(tokenizer)[1], codes, options));
}

/** `encodeVideo`, giving the codes of whole windows as their frames arrive. */
export function encodeStream(tokenizer: DiscreteTokenizer, video: Runs): AsyncIterable<Tensor> {
  return tensors(streamPass(codePasses(tokenizer)[0], video));
}

/** `decodeVideo`, giving the frames of whole windows as their codes arrive. */
export function decodeStream(
  tokenizer: DiscreteTokenizer,
  codes: Runs,
  options: DecodeOptions = {},
): AsyncIterable<Tensor> {
  return tensors(decoded(codePasses(tokenizer)[1], codes, options));
}

/** video [B, 3, T, H, W] of any length and size -> latents [B, D, t, h, w] */
export function encodeVideoLatents(tokenizer: LatentTokenizer, video: Runs): Promise<Tensor> {
  return joined(streamPass(latentPasses(tokenizer)[0], video));
}

/** latents [B, D, t, h, w] -> video [B, 3, T, H, W] */
export function decodeVideoLatents(
  tokenizer: LatentTokenizer,
  latents: Runs,
  options: DecodeOptions = {},
): Promise<Tensor> {
  return joined(decoded(latentPasses(tokenizer)[1], latents, options));
}

/** The same frames after a trip through the tokenizer's codes, or through its latents if it has no codes. */
export function reconstructStream(tokenizer: Tokenizer, video: Runs): AsyncIterable<Tensor> {
  const pair = hasCodes(tokenizer) ? codePasses(tokenizer) : hasLatents(tokenizer) && latentPasses(tokenizer);
  if (!pair) throw new InputError("the tokenizer has neither codes nor latents; check it with assertTokenizer");
  const counted = counting(video);
  const encoded = tensors(streamPass(pair[0], counted));
  return tensors(trimmed(streamPass(pair[1], encoded), () => counted.frames));
}

/** The same video, with a count of the frames that have passed. */
export function counting(video: Runs): AsyncIterable<Tensor> & { frames: number } {
  return {
    frames: 0,
    async *[Symbol.asyncIterator](): AsyncGenerator<Tensor> {
      for await (const run of video instanceof Tensor ? [video] : video) {
        this.frames += run.shape[2];
        yield run;
      }
    },
  };
}
