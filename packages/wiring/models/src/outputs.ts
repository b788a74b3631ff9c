import { createReadStream } from "node:fs";
import { appendFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { clipGrid, type Frame, type Size, tensorToClips, type WriteOptions, writeVideo } from "@reverie/media";
import type { Tensor } from "@reverie/tensor";

/** The path of one of `count` outputs: "clip.mp4" for the only one, else "clip-1.mp4" and so on. */
export function numberedPath(path: string, index: number, count: number): string {
  if (count === 1) return path;
  const number = String(index + 1).padStart(String(count).length, "0");
  return path.replace(/(\.\d?[a-z][a-z\d]*)?[\\/]*$/i, (_, extension = "") => `-${number}${extension}`);
}

export interface Written extends Size {
  /** The one video, or the grid of several. */
  readonly out: string;
  readonly frames: number;
  readonly fps: number;
  /** With several, each on its own. */
  readonly files?: readonly string[];
}

async function* readSpool(path: string, { width, height }: Size): AsyncGenerator<Frame> {
  for await (const data of createReadStream(path, { highWaterMark: width * height * 3 })) yield { width, height, data };
}

/** Writes runs of [B, 3, n, H, W]. A batch of several goes to numbered files, and to `out` as a grid. */
export async function writeClips(
  out: string,
  runs: Iterable<Tensor> | AsyncIterable<Tensor>,
  options: WriteOptions,
): Promise<Written> {
  const quietly = { ...options, onProgress: undefined };
  let [count, size] = [1, { width: 0, height: 0 }];
  // Clips wait on disk for their turn, so that neither memory nor the number of encoders grows.
  let spool: string | undefined;
  async function* grid(): AsyncGenerator<Frame> {
    for await (const run of runs) {
      const clips = await tensorToClips(run);
      [count, size] = [clips.length, { width: run.shape[4], height: run.shape[3] }];
      for (const [index, clip] of count > 1 ? clips.entries() : []) {
        spool ??= await mkdtemp(join(tmpdir(), "reverie-clips-"));
        await appendFile(join(spool, `${index}`), Buffer.concat(clip.map(({ data }) => data)));
      }
      yield* clipGrid(clips);
    }
  }
  try {
    const { frames, fps } = await writeVideo(out, grid(), quietly);
    if (!spool) return { out, frames, ...size, fps };
    const files = Array.from({ length: count }, (_, index) => numberedPath(out, index, count));
    for (const [index, file] of files.entries())
      await writeVideo(file, readSpool(join(spool, `${index}`), size), quietly);
    return { out, frames, ...size, fps, files };
  } finally {
    if (spool) await rm(spool, { recursive: true, force: true });
  }
}

/** The same for still pictures [B, 3, 1, H, W]. */
export async function writePictures(
  out: string,
  pictures: Tensor,
  options: WriteOptions,
): Promise<Omit<Written, "frames" | "fps">> {
  const { frames, fps, ...written } = await writeClips(out, [pictures], options);
  return written;
}
