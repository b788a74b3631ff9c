import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { requireDiskSpace } from "@reverie/base/node";
import { writeFlow } from "@reverie/flow";
import { encodePng } from "@reverie/media";
import { LABELS_FILE, LABELS_VERSION } from "../annotations.js";
import { SPLITS } from "../names.js";
import { numbered, writeOutput } from "../writers/output.js";
import { clipBytes, flowOfFrame, parseWorld, renderClip, worldKey } from "./render.js";
import { SIDE } from "./scene.js";
import type { World, WorldClip, WriteWorldOptions, WrittenWorld } from "./types.js";

async function writeClip(folder: string, world: World, clip: WorldClip): Promise<void> {
  const { frames, size, pixels, masks, labels } = clip;
  const area = size * size;
  const writePng = async (path: string, data: Uint8Array): Promise<void> =>
    writeFile(path, await encodePng({ width: size, height: size, data }));

  await mkdir(join(folder, "masks"), { recursive: true });
  await mkdir(join(folder, "flows"));
  await writeFile(join(folder, LABELS_FILE), JSON.stringify({ version: LABELS_VERSION, world, ...labels }));
  for (let frame = 0; frame < frames; frame++) {
    const [name, start] = [numbered(frame), frame * area];
    await writePng(join(folder, `${name}.png`), pixels.subarray(3 * start, 3 * (start + area)));
    if (masks) {
      const grey = new Uint8Array(3 * area).map((_, i) => masks[start + Math.floor(i / 3)]);
      await writePng(join(folder, "masks", `${name}.png`), grey);
    }
    if (frame + 1 < frames) await writeFlow(join(folder, "flows", `${name}.flo`), flowOfFrame(clip, frame));
  }
}

/** Writes `{train,val,test}/00000/` with frames, flows, masks and labels. The folder appears only once complete. */
export async function writeWorld(
  world: World,
  out: string,
  options: WriteWorldOptions & TaskOptions = {},
): Promise<WrittenWorld> {
  const { clips: train = 100, frames = 16, size = SIDE, seed = 0, force = false, signal, onProgress } = options;
  parseWorld(world);
  if (!Number.isInteger(train) || train < 1) {
    throw new InputError(`clips must be a whole number, at least 1 (got ${train})`);
  }
  const heldOut = Math.max(1, Math.floor(train / 10));
  const clips = { train, val: heldOut, test: heldOut };
  const total = train + 2 * heldOut;
  const contents = { frames, size, flows: true, masks: true };
  const bytes = total * clipBytes(contents);
  await writeOutput({ path: out, kind: "folder", force }, async (temporary) => {
    await requireDiskSpace(out, bytes, "lower --clips, --frames or --size");
    let done = 0;
    for (const split of SPLITS) {
      for (let index = 0; index < clips[split]; index++) {
        signal?.throwIfAborted();
        const clip = renderClip(world, worldKey(seed, split, index), contents);
        await writeClip(join(temporary, split, numbered(index)), world, clip);
        onProgress?.({ task: `drawing ${world}`, done: ++done, total });
      }
    }
  });
  return { world, out, clips, frames, size };
}
