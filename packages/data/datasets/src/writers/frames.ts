import { rename } from "node:fs/promises";
import { extname, join } from "node:path";
import { InputError } from "@reverie/base";
import { DEFAULT_FPS, planFootage, probeMedia, readFrames, writeVideo } from "@reverie/media";
import type { DataSummary } from "../describe.js";
import { isStored, readCatalog, singleSource } from "../open.js";
import { findSources } from "../sources/find.js";
import { footageCatalog } from "../sources/footage.js";
import { writeClipFolders, writeFrameFolders } from "./folders.js";
import { writeOutput } from "./output.js";
import { announce, CONVERTER_RESIZING, type PackOptions, type Writer, writeDataset } from "./pack.js";

export interface ExtractOptions extends Omit<PackOptions, "layout" | "flows" | "cuts" | "fractions" | "shortSide"> {
  /** "caddy" resizes and annotates as CADDY's converter does. Default "frames". */
  readonly layout?: "frames" | "caddy";
}

/**
 * Writes every frame as 00000.png, …: straight into `out` for one source, and into a numbered folder for each of several.
 * Splits are kept where the footage has them, and none are made.
 */
export async function extractFrames(path: string, out: string, options: ExtractOptions = {}): Promise<DataSummary> {
  if (extname(out) !== "") throw new InputError(`${out}: frames go into a folder, so leave out the extension`);
  const pickles = options.layout === "caddy";
  if (!pickles && (await singleSource(path))) return extractOne(path, out, options);

  const found = (await isStored(path)) ? undefined : await findSources(path, false);
  const isSplit = found?.sources.some((source) => source.split) ?? true;
  const writer: Writer = {
    write: (root, feed) =>
      isSplit
        ? writeFrameFolders(root, feed, pickles)
        : writeClipFolders(root, feed.catalog.splits.train, feed, pickles),
    defaults: { cuts: false, ...(pickles && { ...CONVERTER_RESIZING, fps: DEFAULT_FPS }) },
  };
  const summary = await writeDataset([path], out, writer, options, (settings, spool) => {
    if (!found) return readCatalog(path, settings, spool);
    const sources = found.sources.map((source) => ({ ...source, split: source.split ?? "train" }));
    return footageCatalog(path, { ...found, sources }, settings, spool);
  });
  return { ...summary, layout: options.layout ?? "frames", splits: isSplit ? summary.splits : undefined };
}

async function extractOne(path: string, out: string, options: ExtractOptions): Promise<DataSummary> {
  const plan = planFootage(await probeMedia(path, options), options);
  return writeOutput(
    { path: out, kind: "folder", force: options.force, inputs: [path] },
    async (temporary, scratch) => {
      await announce(out, plan.frames, plan, options);
      // The writer goes by the extension, and a hidden name can seem to have one.
      const folder = join(scratch, "frames");
      const { width, height, frames } = await writeVideo(folder, readFrames(path, options), { signal: options.signal });
      await rename(folder, temporary);
      return { path: out, layout: "frames", width, height, frames, fps: plan.fps };
    },
  );
}
