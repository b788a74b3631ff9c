import { readdir } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import { InputError } from "@reverie/base";
import { mediaKind, naturalOrder } from "@reverie/media";
import { ACTIONS_FILE } from "../annotations.js";
import { requireChoice } from "../checks.js";
import type { DataSummary } from "../describe.js";
import { blame } from "../files.js";
import { PUBLISHED_DATASETS } from "../names.js";
import { readCatalog } from "../open.js";
import { fileSource, readLines, type Source, splitNamed } from "../sources/find.js";
import { footageCatalog } from "../sources/footage.js";
import type { DatasetOptions, PublishedDataset } from "../types.js";
import { type CatalogMaker, type PackOptions, pack, withDefaults } from "../writers/pack.js";
import { bairCatalog } from "./bair.js";
import { TENNIS_COLUMNS, tennisSources, thinHeldOut } from "./tennis.js";

interface Recipe {
  /** What the download is known by, for when it is not found. */
  readonly expects: string;
  /** The size and resizing of the papers. */
  readonly defaults?: DatasetOptions;
  readonly find: (root: string, files: readonly string[]) => Promise<CatalogMaker | undefined>;
}

type Assignment = Pick<Source, "split" | "className">;

const RECIPES: Readonly<Record<PublishedDataset, Recipe>> = {
  bair: {
    expects: "train/*.tfrecords and test/*.tfrecords",
    async find(root, files) {
      const records = files.filter((file) => file.endsWith(".tfrecords"));
      return records.length > 0 ? (settings, spool) => bairCatalog(root, records, settings, spool) : undefined;
    },
  },
  kth: {
    expects: "videos named like person01_boxing_d1_uncomp.avi",
    defaults: { size: 64 },
    find: (root, files) =>
      videosOf(root, files, (name) => {
        const [, person, className] = /^person(\d+)_([a-z]+)_d\d/i.exec(name) ?? [];
        return person ? { split: Number(person) <= 16 ? "train" : "test", className } : undefined;
      }),
  },
  clevrer: {
    expects: "videos named like video_00000.mp4",
    defaults: { size: 128, fit: "stretch", filter: "bicubic" },
    find: (root, files) =>
      videosOf(root, files, (name) => {
        const number = Number(/^video_(\d{5})$/.exec(name)?.[1]);
        if (Number.isNaN(number)) return undefined;
        return { split: number < 10_000 ? "train" : number < 15_000 ? "val" : "test" };
      }),
  },
  ucf101: {
    expects: "the class folders of videos, with trainlist01.txt and testlist01.txt",
    defaults: { size: 128, filter: "bilinear-aliased" },
    async find(root, files) {
      // A line is "Class/name.avi", and in the training list a number too.
      const lists = await readLists(
        files,
        "trainlist01.txt",
        "testlist01.txt",
        (line) => parse(line.split(/\s/)[0]).name,
      );
      return (
        lists &&
        videosOf(root, files, (name, file) =>
          lists.has(name) ? { ...lists.get(name), className: basename(dirname(file)) } : undefined,
        )
      );
    },
  },
  iper: {
    expects: "videos named like 001_1_1.mp4, with train.txt and val.txt",
    defaults: { size: 128 },
    async find(root, files) {
      // A line is "001/1/1". What iPER calls val is the split that papers report on.
      const lists = await readLists(files, "train.txt", "val.txt", (line) => line.replaceAll("/", "_"));
      return lists && videosOf(root, files, (name) => lists.get(name));
    },
  },
  tennis: {
    expects: `the match videos, with a clips.csv of ${TENNIS_COLUMNS}`,
    defaults: { size: "256x96", fit: "stretch", filter: "bicubic" },
    async find(root, files) {
      const table = files.find((file) => basename(file).toLowerCase() === "clips.csv");
      if (!table) return undefined;
      const found = { layout: "published", sources: await tennisSources(table) };
      return async (settings, spool) => thinHeldOut(await footageCatalog(root, found, settings, spool));
    },
  },
};

/** Packs an unpacked download of a published dataset, with the splits and the frame size of the papers. */
export async function prepareDataset(
  name: PublishedDataset,
  root: string,
  out: string,
  options: PackOptions = {},
): Promise<DataSummary> {
  const { expects, defaults, find } = RECIPES[requireChoice("dataset", name, PUBLISHED_DATASETS)];
  const listing = await readdir(root, { recursive: true }).catch(blame(root));
  const files = listing
    .filter((file) => !/(^|[\\/])\./.test(file))
    .sort(naturalOrder)
    .map((file) => join(root, file));
  // CADDY publishes its copies as frame folders that are split already.
  const actions = files.find((file) => basename(file) === ACTIONS_FILE);
  if (actions) {
    const folder = dirname(dirname(actions));
    const top = splitNamed(basename(folder)) ? dirname(folder) : folder;
    return pack([root], out, options, (settings, spool) => readCatalog(top, settings, spool));
  }
  const make = await find(root, files);
  if (!make)
    throw new InputError(`${root}: does not look like ${name}; unpack the download there, so that it holds ${expects}`);
  return pack([root], out, withDefaults(options, { cuts: false, ...defaults }), make);
}

async function videosOf(
  root: string,
  files: readonly string[],
  assign: (name: string, file: string) => Assignment | undefined,
): Promise<CatalogMaker | undefined> {
  // By name, since a download may hold each video at several sizes.
  const sources = new Map<string, Source>();
  for (const file of files.filter((one) => mediaKind(basename(one)) === "video")) {
    const { name } = parse(file);
    const assignment = sources.has(name) ? undefined : assign(name, file);
    if (assignment) sources.set(name, { ...fileSource(file, name), ...assignment });
  }
  if (sources.size === 0) return undefined;
  return (settings, spool) =>
    footageCatalog(root, { layout: "published", sources: [...sources.values()] }, settings, spool);
}

async function readLists(
  files: readonly string[],
  train: string,
  test: string,
  nameOf: (line: string) => string,
): Promise<Map<string, Assignment> | undefined> {
  const assignments = new Map<string, Assignment>();
  for (const [split, list] of [
    ["train", train],
    ["test", test],
  ] as const) {
    const file = files.find((one) => basename(one).toLowerCase() === list);
    if (!file) return undefined;
    for (const line of await readLines(file)) assignments.set(nameOf(line), { split });
  }
  return assignments;
}
