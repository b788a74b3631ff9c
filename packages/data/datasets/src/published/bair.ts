import { appendFile, mkdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { DEFAULT_FPS } from "@reverie/media";
import { LABELS_FILE } from "../annotations.js";
import { type Catalog, mapSplits, type StoredClip } from "../catalog.js";
import { splitNamed } from "../sources/find.js";
import type { Spool } from "../sources/footage.js";
import type { Settings } from "../sources/settings.js";
import { storedClips } from "../sources/stored.js";
import { damaged, readExamples } from "./tfrecord.js";

const SIDE = 64;
const FRAME_BYTES = SIDE * SIDE * 3;

/** BAIR robot pushing (Ebert et al., 2017): a record is one clip, seen by two cameras, of which papers use the second. */
export async function bairCatalog(
  path: string,
  files: readonly string[],
  settings: Settings,
  spool: Spool,
): Promise<Catalog> {
  const native = { width: SIDE, height: SIDE };
  const bytes = (await Promise.all(files.map((file) => stat(file)))).reduce((sum, { size }) => sum + size, 0);
  await spool.announce(Math.round(bytes / FRAME_BYTES / 2), settings.size ?? native, 2);
  const splits = mapSplits((): StoredClip[] => []);
  const file = join(spool.folder, "bair.rgb");
  let offset = 0;
  for (const [done, source] of files.entries()) {
    let record = 0;
    for await (const features of readExamples(source)) {
      settings.signal?.throwIfAborted();
      const { frames, metadata } = stepsOf(features, source);
      const folder = join(spool.folder, `${done}-${record}`);
      await mkdir(folder, { recursive: true });
      await writeFile(join(folder, LABELS_FILE), JSON.stringify({ metadata }));
      await appendFile(file, Buffer.concat(frames));
      splits[splitNamed(basename(dirname(source))) ?? "train"].push({
        source: `${source}/${record++}`,
        frames: frames.length,
        label: 0,
        native,
        first: 0,
        step: 1,
        pixels: { kind: "native", file, offset },
        annotations: { kind: "folder", folder },
      });
      offset += frames.length;
    }
    settings.onProgress?.({ task: "reading", done: done + 1, total: files.length });
  }
  return storedClips(path, { layout: "BAIR records", splits, files, fps: DEFAULT_FPS }, settings);
}

function stepsOf(features: ReadonlyMap<string, Buffer>, path: string): { frames: Buffer[]; metadata: unknown[] } {
  const floats = (name: string): number[] | undefined => {
    const packed = features.get(name);
    return packed && Array.from({ length: packed.length >> 2 }, (_, i) => packed.readFloatLE(4 * i));
  };
  const frames: Buffer[] = [];
  const next = (): Buffer | undefined => features.get(`${frames.length}/image_aux1/encoded`);
  for (let frame = next(); frame; frame = next()) frames.push(frame);
  if (frames.length === 0 || frames.some((frame) => frame.length !== FRAME_BYTES)) {
    throw damaged(path, `a record does not hold "image_aux1" frames of ${SIDE}x${SIDE}`);
  }
  const metadata = frames.map((_, t) => ({ action: floats(`${t}/action`), state: floats(`${t}/endeffector_pos`) }));
  return { frames, metadata };
}
