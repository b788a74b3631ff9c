import { basename, resolve } from "node:path";
import { InputError, leaderFirst } from "@reverie/base";
import { evictUnused } from "./caches/eviction.js";
import { withFlows } from "./caches/flows.js";
import { allOf, type Catalog, countFrames } from "./catalog.js";
import { CatalogDataset } from "./dataset.js";
import { type Found, findSources } from "./sources/find.js";
import { footageCatalog, type Spool } from "./sources/footage.js";
import { hdf5Catalog, holdsHdf5 } from "./sources/packed.js";
import { type Settings, settingsOf } from "./sources/settings.js";
import { withValidation } from "./sources/splits.js";
import { worldCatalog } from "./sources/stored.js";
import type { Dataset, DatasetOptions } from "./types.js";
import { parseWorld } from "./worlds/render.js";

const WORLD_PREFIX = "synth:";

/**
 * Opens a video, an image, a folder of either, a list of paths, a packed dataset or `synth:WORLD`.
 * Every file is checked now, and footage is decoded into the cache, so that training meets no bad one.
 */
export function openDataset(path: string | readonly string[], options: DatasetOptions = {}): Promise<Dataset> {
  return leaderFirst(() => open(path, options));
}

async function open(path: string | readonly string[], options: DatasetOptions): Promise<Dataset> {
  const settings = settingsOf(options);
  // Flows take longer than decoding, and come second.
  const { budgetSeconds = Number.POSITIVE_INFINITY, deadline } = settings;
  const sooner = settings.flows && Number.isFinite(deadline) ? { deadline: deadline - 750 * budgetSeconds } : {};
  const found = await readCatalog(path, { ...settings, ...sooner });
  const catalog = { ...found, splits: withValidation(found.splits) };
  const { train, val, test } = catalog.splits;
  if (val.length === 0 && train.length > 0 && options.window !== undefined) {
    const stand = test.length > 0 ? "test" : "training";
    options.onNote?.(`${catalog.path}: too little footage for a val split, so validation uses the ${stand} clips`);
  }
  const complete = settings.flows ? await withFlows(catalog, settings) : catalog;
  evictUnused();
  return new CatalogDataset(complete, settings.window);
}

export async function readCatalog(
  path: string | readonly string[],
  settings: Settings,
  spool?: Spool,
): Promise<Catalog> {
  const paths = [path].flat();
  const found: Found[] = [];
  for (const one of paths) {
    const stored = await storedCatalog(one, settings);
    if (stored && paths.length > 1) {
      throw new InputError(`${one}: a packed or synthetic dataset cannot be joined with others; name it alone`);
    }
    if (stored) {
      await spool?.announce(countFrames(allOf(stored.splits)), stored.preprocessing.size, 1);
      return stored;
    }
    found.push(await findSources(one, settings.stills));
  }
  if (found.length === 0) throw new InputError("no footage was named; give a video, a folder or a packed dataset");
  return footageCatalog(paths.join(", "), found.length === 1 ? found[0] : join(found, paths), settings, spool);
}

export function storedCatalog(path: string, settings: Settings): Promise<Catalog | undefined> {
  if (!path.startsWith(WORLD_PREFIX)) return hdf5Catalog(path, settings);
  return worldCatalog(path, parseWorld(path.slice(WORLD_PREFIX.length)), settings);
}

/** Whether a path is a world or HDF5, as opposed to footage that has to be decoded. */
export async function isStored(path: string): Promise<boolean> {
  return path.startsWith(WORLD_PREFIX) || holdsHdf5(path);
}

/** Whether a path is one video, one image or one folder of frames. */
export async function singleSource(path: string): Promise<boolean> {
  if (await isStored(path)) return false;
  const { sources } = await findSources(path, false);
  return sources.length === 1 && sources[0].path === path;
}

function join(found: readonly Found[], paths: readonly string[]): Found {
  const sources = found.flatMap((one, i) => {
    return one.sources.map((source) => ({ ...source, name: `${basename(paths[i])}/${source.name}` }));
  });
  // A file that is named twice must not land in two splits.
  return {
    layout: "several sources",
    sources: [...new Map(sources.map((source) => [resolve(source.path), source])).values()],
  };
}
