import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { errorCode, fileError, requireDiskSpace, writeAtomically } from "@reverie/base/node";
import { writeFlow } from "@reverie/flow";
import { encodePng } from "@reverie/media";
import { SPLITS } from "../types.js";
import { clipBytes, parseWorld, renderClip, worldKey } from "./render.js";
import { SIDE } from "./scene.js";
import type { World, WorldClip, WriteWorldOptions, WrittenWorld } from "./types.js";

const LABELS_VERSION = 1;

function numbered(index: number): string {
  return String(index).padStart(5, "0");
}

async function writeClip(folder: string, world: World, clip: WorldClip): Promise<void> {
  const { frames, size, pixels, flows, masks, labels } = clip;
  const area = size * size;
  const writePng = async (path: string, data: Uint8Array): Promise<void> =>
    writeFile(path, await encodePng({ width: size, height: size, data }));

  await mkdir(join(folder, "masks"), { recursive: true });
  await mkdir(join(folder, "flows"));
  await writeFile(join(folder, "labels.json"), JSON.stringify({ version: LABELS_VERSION, world, ...labels }));
  for (let frame = 0; frame < frames; frame++) {
    const [name, start] = [numbered(frame), frame * area];
    await writePng(join(folder, `${name}.png`), pixels.subarray(3 * start, 3 * (start + area)));
    if (masks) {
      const grey = new Uint8Array(3 * area).map((_, i) => masks[start + Math.floor(i / 3)]);
      await writePng(join(folder, "masks", `${name}.png`), grey);
    }
    if (flows && frame + 1 < frames) {
      const data = new Float32Array(2 * area).map((_, i) => flows[2 * (start + (i % area)) + Math.floor(i / area)]);
      await writeFlow(join(folder, "flows", `${name}.flo`), { width: size, height: size, data });
    }
  }
}

/** Even when forced, a folder that holds anything but splits is left alone: it may be someone's home. */
async function requireVacant(out: string, force: boolean): Promise<void> {
  const names = await readdir(out).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw fileError(out, error);
  });
  const stranger = names.find((name) => name !== ".DS_Store" && !SPLITS.some((split) => split === name));
  if (stranger) throw new InputError(`${out}: holds "${stranger}", which is no part of a dataset; name a new folder`);
  if (names.length > 0 && !force) throw new InputError(`${out}: already holds a dataset; add --force to replace it`);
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
  await requireVacant(out, force);
  await requireDiskSpace(out, bytes, "lower --clips, --frames or --size");

  await writeAtomically(resolve(out), async (temporary) => {
    let done = 0;
    for (const split of SPLITS) {
      for (let index = 0; index < clips[split]; index++) {
        signal?.throwIfAborted();
        const clip = renderClip(world, worldKey(seed, split, index), contents);
        await writeClip(join(temporary, split, numbered(index)), world, clip);
        onProgress?.({ task: `drawing ${world}`, done: ++done, total });
      }
    }
    await requireVacant(out, force);
    await rm(out, { recursive: true, force: true });
  });
  return { world, out, clips, frames, size };
}
