import { writeFile } from "node:fs/promises";
import type { TaskOptions } from "@reverie/base";
import { writeAtomically } from "@reverie/base/node";
import {
  assertTokenizer,
  decodeStream,
  encodeCodeFile,
  readCodeFile,
  reconstructStream,
  requireCodes,
  type Tokenizer,
} from "@reverie/contracts";
import {
  clipsToTensor,
  type FootageOptions,
  type Frame,
  type MediaInfo,
  planFootage,
  probeMedia,
  readFrames,
  type Source,
  writeVideo,
} from "@reverie/media";
import type { Tensor } from "@reverie/tensor";
import { withPreprocessing } from "./data.js";

/** Frames reach the tokenizer about this many pixels at a time. */
const RUN_PIXELS = 2 ** 18;

/** What is left out is as it was for the tokenizer's training footage. */
export interface FileOptions extends FootageOptions, TaskOptions {}

export type FileResult = Pick<MediaInfo, "width" | "height" | "frames" | "fps">;

/** Footage as runs of frames, with a result whose count is complete once they have been read. */
async function openFootage(
  tokenizer: Tokenizer,
  source: Source,
  options: FileOptions,
): Promise<{ runs: AsyncIterable<Tensor>; result: FileResult }> {
  const prepared = withPreprocessing(tokenizer, options);
  const { width, height, fps } = planFootage(await probeMedia(source, options), prepared);
  const result = { width, height, frames: 0, fps };
  async function* runs(): AsyncGenerator<Tensor> {
    const frames: Frame[] = [];
    for await (const frame of readFrames(source, prepared)) {
      result.frames++;
      if (frames.push(frame) * width * height >= RUN_PIXELS) yield clipsToTensor([frames.splice(0)]);
    }
    if (frames.length > 0) yield clipsToTensor([frames]);
  }
  return { runs: runs(), result };
}

/** Writes footage's codes: a plain array if `out` ends in .npy, else a compact file that names the tokenizer. */
export async function encodeFile(
  tokenizer: Tokenizer,
  source: Source,
  out: string,
  options: FileOptions = {},
): Promise<FileResult & { readonly bytes: number }> {
  const discrete = requireCodes(tokenizer, { by: "a code file" });
  const { runs, result } = await openFootage(tokenizer, source, options);
  const contents = await encodeCodeFile(out, discrete, runs, result);
  await writeAtomically(out, (temporary) => writeFile(temporary, contents));
  return { ...result, bytes: contents.length };
}

/** Writes the video or frames that a code file stands for. */
export async function decodeFile(
  tokenizer: Tokenizer,
  file: string,
  out: string,
  options: TaskOptions & { readonly fps?: number } = {},
): Promise<FileResult> {
  const discrete = requireCodes(tokenizer, { by: "a code file" });
  const { codes, frames, fps } = await readCodeFile(file, discrete, options);
  return writeVideo(out, decodeStream(discrete, codes, { frames }), { ...options, fps: options.fps ?? fps });
}

/** Writes footage as it comes back from the tokenizer, with as many frames. */
export async function reconstructFile(
  tokenizer: Tokenizer,
  source: Source,
  out: string,
  options: FileOptions = {},
): Promise<FileResult> {
  assertTokenizer(tokenizer);
  const { runs, result } = await openFootage(tokenizer, source, options);
  // Reading already reports the progress.
  return writeVideo(out, reconstructStream(tokenizer, runs), { ...options, fps: result.fps, onProgress: undefined });
}
