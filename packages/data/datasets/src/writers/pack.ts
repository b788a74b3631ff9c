import { extname } from "node:path";
import { formatBytes, InputError } from "@reverie/base";
import { requireDiskSpace } from "@reverie/base/node";
import type { Size } from "@reverie/media";
import { withFlows } from "../caches/flows.js";
import type { Catalog } from "../catalog.js";
import { requireChoice } from "../checks.js";
import { type DataSummary, summarize } from "../describe.js";
import { PACK_LAYOUTS } from "../names.js";
import { readCatalog } from "../open.js";
import type { Spool } from "../sources/footage.js";
import { isHdf5 } from "../sources/packed.js";
import { type Settings, settingsOf } from "../sources/settings.js";
import type { DatasetOptions, PackLayout } from "../types.js";
import { Feed } from "./feed.js";
import { writeClassFolders, writeFrameFolders, writeLists } from "./folders.js";
import { writePacked, writeShards } from "./hdf5.js";
import { writeOutput } from "./output.js";

export interface PackOptions extends Omit<DatasetOptions, "budgetSeconds"> {
  /** Default: "videogpt" for an .h5 file, and "river" for a folder. */
  readonly layout?: PackLayout;
  /** Replace a dataset that is already there. */
  readonly force?: boolean;
}

export interface Writer {
  readonly write: (path: string, feed: Feed) => Promise<void>;
  /** What the original's converter does. */
  readonly defaults?: DatasetOptions;
}

export const CONVERTER_RESIZING = { fit: "stretch", filter: "bicubic" } as const;

const WRITERS: Readonly<Record<PackLayout, Writer>> = {
  videogpt: { write: writePacked },
  river: { write: writeShards, defaults: CONVERTER_RESIZING },
  yoda: { write: writeShards, defaults: { ...CONVERTER_RESIZING, flows: true } },
  caddy: { write: (path, feed) => writeFrameFolders(path, feed, true), defaults: CONVERTER_RESIZING },
  frames: { write: writeFrameFolders },
  classes: { write: writeClassFolders },
  list: { write: writeLists },
};

/** Writes anything that `openDataset` reads in one of the layouts. `out` appears only once it is complete. */
export function packDataset(
  path: string | readonly string[],
  out: string,
  options: PackOptions = {},
): Promise<DataSummary> {
  return pack([path].flat(), out, options, (settings, spool) => readCatalog(path, settings, spool));
}

export type CatalogMaker = (settings: Settings, spool: Spool) => Promise<Catalog>;

export async function pack(
  inputs: readonly string[],
  out: string,
  options: PackOptions,
  make: CatalogMaker,
): Promise<DataSummary> {
  const layout = requireChoice("layout", options.layout ?? (extname(out) === "" ? "river" : "videogpt"), PACK_LAYOUTS);
  if (isHdf5(out) !== (layout === "videogpt")) {
    const remedy = layout === "videogpt" ? "one file, so end its name in .h5" : "a folder, so leave out the extension";
    throw new InputError(`${out}: the ${layout} layout is ${remedy}`);
  }
  if (options.flows && layout === "classes")
    throw new InputError("the classes layout cannot hold flows; choose another");
  return { ...(await writeDataset(inputs, out, WRITERS[layout], options, make)), layout };
}

export function withDefaults<T extends DatasetOptions>(options: T, defaults: DatasetOptions = {}): T {
  const unset = Object.entries(defaults).filter(([name]) => Reflect.get(options, name) === undefined);
  return { ...options, ...Object.fromEntries(unset) };
}

export function writeDataset(
  inputs: readonly string[],
  out: string,
  writer: Writer,
  options: PackOptions,
  make: CatalogMaker,
): Promise<DataSummary> {
  const settings = settingsOf(withDefaults(options, writer.defaults));
  const output = { path: out, kind: isHdf5(out) ? "file" : "folder", force: options.force, inputs } as const;
  return writeOutput(output, async (temporary, folder) => {
    const found = await make(settings, {
      folder,
      announce: (frames, size, copies) => announce(out, frames, size, settings, copies),
    });
    const catalog = settings.flows ? await withFlows(found, settings, folder) : found;
    const feed = new Feed(catalog, Boolean(settings.flows), settings);
    await writer.write(temporary, feed).finally(() => feed.close());
    return { ...summarize(catalog), path: out, flows: feed.withFlows };
  });
}

/** Says how much will be written, and refuses if the disk cannot take that many `copies` of it. */
export async function announce(
  out: string,
  frames: number,
  { width, height }: Size,
  options: DatasetOptions,
  copies = 1,
): Promise<void> {
  const bytes = frames * width * height * (options.flows ? 3 + 2 * 4 : 3);
  options.onNote?.(
    `writing about ${frames} frames of ${width}x${height} to ${out}: ${formatBytes(bytes)} before compression`,
  );
  await requireDiskSpace(out, bytes * copies, "lower --size or --fps, or choose another disk");
}
