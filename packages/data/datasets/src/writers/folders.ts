import { appendFile, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { writeFlow } from "@reverie/flow";
import { encodePng, writeVideo } from "@reverie/media";
import { LABELS_FILE, labelsText, writePickles } from "../annotations.js";
import type { StoredClip } from "../catalog.js";
import { SPLITS } from "../names.js";
import type { Feed } from "./feed.js";
import { numbered } from "./output.js";

/** Each clip as a numbered folder of frames, with YODA's flows and either our labels or CADDY's pickles. */
export async function writeClipFolders(
  parent: string,
  clips: readonly StoredClip[],
  feed: Feed,
  pickles = false,
): Promise<void> {
  await mkdir(parent, { recursive: true });
  for (const [number, clip] of clips.entries()) {
    const folder = join(parent, numbered(number));
    await mkdir(folder);
    let frames = 0;
    for await (const frame of feed.frames(clip))
      await writeFile(join(folder, `${numbered(frames++)}.png`), await encodePng(frame));
    let flows = 0;
    if (feed.withFlows) {
      for await (const flow of feed.flows(clip))
        await writeFlow(join(folder, "flows", `${numbered(flows++)}.npy`), flow);
    }
    const annotations = await feed.annotations(clip);
    const { positions, prompt, depths } = annotations;
    const labels = labelsText(pickles ? { positions, prompt, depths } : annotations);
    if (labels) await writeFile(join(folder, LABELS_FILE), labels);
    if (pickles) await writePickles(folder, annotations, clip.frames);
  }
}

export async function writeFrameFolders(root: string, feed: Feed, pickles = false): Promise<void> {
  for (const split of SPLITS) await writeClipFolders(join(root, split), feed.catalog.splits[split], feed, pickles);
}

/** VideoGPT's `train/CLASS/00000.mp4`. */
export async function writeClassFolders(root: string, feed: Feed): Promise<void> {
  const { path, splits, classes, fps } = feed.catalog;
  // The names may come from a packed file, and must not lead out of the folder.
  const unsafe = classes.find((name) => /^\.|^$|[\\/:\0]/.test(name));
  if (unsafe !== undefined)
    throw new InputError(`${path}: the class "${unsafe}" cannot name a folder; choose another layout`);
  for (const split of SPLITS) {
    for (const [number, clip] of splits[split].entries()) {
      const file = join(root, split, classes[clip.label] ?? "clips", `${numbered(number)}.mp4`);
      await writeVideo(file, feed.frames(clip), { fps });
    }
  }
}

/** Frame folders, and for each split a list of their files, as VQGAN takes it. */
export async function writeLists(root: string, feed: Feed): Promise<void> {
  await writeFrameFolders(root, feed);
  for (const split of SPLITS) {
    for (const [number, { frames }] of feed.catalog.splits[split].entries()) {
      const lines = Array.from(
        { length: frames },
        (_, frame) => `${split}/${numbered(number)}/${numbered(frame)}.png\n`,
      );
      await appendFile(join(root, `${split}.txt`), lines.join(""));
    }
  }
}
