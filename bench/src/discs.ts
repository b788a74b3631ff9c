// What the benchmarks on the worlds of coloured discs share.
import { writeFile } from "node:fs/promises";
import type { WorldClip } from "@reverie/datasets";
import { encodePng, type Frame, frameGrid, tensorToClips } from "@reverie/media";
import type { Tensor } from "@reverie/tensor";

export function framesOf({ frames, size, pixels }: WorldClip): Frame[] {
  const bytes = size * size * 3;
  return Array.from({ length: frames }, (_, t) => ({
    width: size,
    height: size,
    data: pixels.subarray(t * bytes, (t + 1) * bytes),
  }));
}

/** Each opening, followed by what a rollout makes of it. */
export async function continued(openings: readonly Frame[][], rollout: AsyncIterable<Tensor>): Promise<Frame[][]> {
  const clips = openings.map((frames) => [...frames]);
  for await (const run of rollout) {
    for (const [i, frames] of (await tensorToClips(run)).entries()) clips[i].push(...frames);
  }
  return clips;
}

export async function writeRows(path: string | undefined, rows: readonly Frame[][]): Promise<void> {
  if (path) await writeFile(path, await encodePng(frameGrid(rows.flat(), { columns: rows[0].length })));
}
