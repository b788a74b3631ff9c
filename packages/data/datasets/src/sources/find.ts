import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, extname, join, parse, relative, resolve } from "node:path";
import { InputError } from "@reverie/base";
import { readText } from "@reverie/base/node";
import { type Box, mediaKind, naturalOrder } from "@reverie/media";
import { ACTIONS_FILE, hasAnnotations } from "../annotations.js";
import { blame, sizeOf } from "../files.js";
import type { Preprocessing, Split } from "../types.js";
import type { Candidate } from "./splits.js";

/** One video, one image, or one folder of frames. */
export interface Source extends Candidate {
  readonly kind: "video" | "image" | "frames";
  readonly path: string;
  /** Where the layout says which it belongs to. */
  readonly split?: Split;
  readonly annotated?: boolean;
  /** The part that a published dataset takes, in seconds and displayed pixels. */
  readonly part?: { readonly start: number; readonly end: number; readonly crop: Box };
}

export interface Found {
  readonly layout: string;
  readonly sources: readonly Source[];
  /** How the layout's original resizes. */
  readonly defaults?: Pick<Preprocessing, "fit" | "filter">;
}

const CADDY = { layout: "CADDY frame folders", defaults: { fit: "stretch", filter: "bilinear" } } as const;
const LIST = { layout: "list of paths", defaults: { filter: "bilinear-aliased" } } as const;
const VIDEOGPT = { layout: "VideoGPT class folders", defaults: { filter: "bilinear-aliased" } } as const;

const SPLIT_NAMES = new Map<string, Split>([
  ["train", "train"],
  ["val", "val"],
  ["valid", "val"],
  ["validation", "val"],
  ["test", "test"],
]);

export function splitNamed(name: string): Split | undefined {
  return SPLIT_NAMES.get(name.toLowerCase());
}

/** The names in a folder, in natural order and without hidden ones. */
export async function listFolder(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(blame(folder));
  return names.filter((name) => !name.startsWith(".")).sort(naturalOrder);
}

/** The lines of a text file, without blank ones. */
export async function readLines(path: string): Promise<string[]> {
  const text = await readText(path);
  if (text.includes("\0")) throw new InputError(`${path}: not a text file; save it as plain text`);
  const lines = text.split(/\r\n?|\n/);
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}

/** Windows puts quotes around a copied path, and backslashes in it. */
async function readPaths(list: string): Promise<string[]> {
  return (await readLines(list)).map((line) => line.replace(/^"(.*)"$/, "$1").replaceAll("\\", "/"));
}

/**
 * Lists the footage at a path without opening any of it.
 * @param stills whether single images are wanted, so that "cat/1.jpg" is a photograph of a cat and no frame of a clip
 */
export async function findSources(path: string, stills: boolean): Promise<Found> {
  if ((await stat(path).catch(blame(path))).isDirectory()) return findInFolder(path, stills);
  if (extname(path).toLowerCase() === ".txt") return { ...LIST, sources: await findInList(path) };
  const source = fileSource(path, basename(path));
  return { layout: source.kind, sources: [source] };
}

export function fileSource(path: string, name: string): Source {
  // A file that is not there is reported with the other bad files, when it is read.
  return { kind: mediaKind(basename(path)) ?? "video", path, name, weight: sizeOf(path) };
}

/** Paths are relative to the list or, as the lists of VQGAN's users are, to the working folder. */
async function findInList(list: string): Promise<Source[]> {
  const sources: Source[] = [];
  for (const line of await readPaths(list)) {
    const beside = fileSource(resolve(dirname(list), line), line);
    const here = beside.weight > 0 ? beside : fileSource(resolve(line), line);
    sources.push(here.weight > 0 ? here : beside);
  }
  return sources;
}

async function findInFolder(root: string, stills: boolean): Promise<Found> {
  const names = await listFolder(root);
  const walker = new Walker(root, stills);
  const named = (extension: string): [string, Split][] => {
    return names.flatMap((name): [string, Split][] => {
      const split = extname(name).toLowerCase() === extension ? splitNamed(parse(name).name) : undefined;
      return split ? [[join(root, name), split]] : [];
    });
  };
  const [lists, folders] = [named(".txt"), named("")];
  if (folders.some(([, split]) => split === "train")) {
    for (const [folder, split] of folders) await walker.walk(folder, folder, folders.length > 1 ? split : undefined);
  } else if (await namesFootage(lists)) {
    const found = lists.map(async ([list, split]) => (await findInList(list)).map((source) => ({ ...source, split })));
    return { ...LIST, sources: (await Promise.all(found)).flat() };
  } else {
    await walker.walk(root, root);
  }
  const { sources } = walker;
  if (sources.length === 0) {
    throw new InputError(`${root}: holds no videos or images; name a folder of them, or a packed dataset`);
  }
  if (walker.pickled) return { ...CADDY, sources };
  if (sources.every((source) => source.className !== undefined)) {
    const original = sources.every((source) => source.kind === "video" && source.split);
    return original ? { ...VIDEOGPT, sources } : { layout: "class folders", sources };
  }
  return { layout: sources.every((source) => source.kind === "frames") ? "frame folders" : "folder", sources };
}

async function namesFootage(lists: readonly [string, Split][]): Promise<boolean> {
  const train = lists.find(([, split]) => split === "train");
  return train !== undefined && mediaKind((await readPaths(train[0])).at(0) ?? "") !== undefined;
}

class Walker {
  readonly sources: Source[] = [];
  pickled = false;
  /** Links may form loops. */
  readonly #visited = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly stills: boolean,
  ) {}

  /** `top` is the folder whose subfolders are classes. */
  async walk(folder: string, top: string, split?: Split): Promise<void> {
    const real = await realpath(folder).catch(blame(folder));
    if (this.#visited.has(real)) return;
    this.#visited.add(real);
    const names = await listFolder(folder);
    const images = names.filter((name) => mediaKind(name) === "image");
    const annotated = hasAnnotations(names) && images.length > 0;
    const isClass = this.stills && folder !== top && !/\d/.test(basename(folder));
    const isClip = annotated || (areNumbered(images) && !isClass);
    const add = (source: Source): void => {
      const parent = dirname(source.path);
      const inTop = source.path === top || resolve(parent) === resolve(top);
      this.sources.push({ ...source, split, className: inTop ? undefined : basename(parent) });
    };

    if (isClip) {
      const first = fileSource(join(folder, images[0]), "");
      add({
        kind: "frames",
        path: folder,
        name: this.#nameOf(folder),
        weight: first.weight * images.length,
        annotated,
      });
      this.pickled ||= names.includes(ACTIONS_FILE);
    }
    for (const name of names) {
      const [path, kind] = [join(folder, name), mediaKind(name)];
      if (isClip && (kind === "image" || name === "flows" || name === "masks")) continue;
      const entry = await stat(path).catch(() => undefined);
      if (entry?.isDirectory()) await this.walk(path, top, split);
      else if (kind) add({ kind, path, name: this.#nameOf(path), weight: entry?.size ?? 0 });
    }
  }

  #nameOf(path: string): string {
    return relative(this.root, path).replaceAll("\\", "/");
  }
}

/** Whether these are two or more names that differ only in their numbers. */
function areNumbered(names: readonly string[]): boolean {
  const patterns = new Set(names.map((name) => parse(name).name.replace(/\d+/g, "0")));
  return names.length > 1 && patterns.size === 1 && [...patterns][0].includes("0");
}
