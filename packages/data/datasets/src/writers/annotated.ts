import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { encodePng, type Frame } from "@reverie/media";
import { writePickles } from "../annotations.js";
import type { Annotations } from "../types.js";
import { numbered, type Output, writeOutput } from "./output.js";

/** Writes clips as one split of CADDY's layout: numbered folders of frames and pickles. */
export function writeAnnotatedClips(
  path: string,
  clips: AsyncIterable<{ readonly frames: readonly Frame[]; readonly annotations: Annotations }>,
  { force, inputs }: Pick<Output, "force" | "inputs"> = {},
): Promise<void> {
  return writeOutput({ path, kind: "folder", force, inputs }, async (root) => {
    let count = 0;
    await mkdir(root);
    for await (const { frames, annotations } of clips) {
      const folder = join(root, numbered(count++));
      await mkdir(folder);
      for (const [t, frame] of frames.entries())
        await writeFile(join(folder, `${numbered(t)}.png`), await encodePng(frame));
      await writePickles(folder, annotations, frames.length);
    }
  });
}
