import type { Dirent } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { messageOf } from "@reverie/base";
import { isModelFolder, type ModelConfig, readModelConfig } from "@reverie/checkpoint";
import { naturalOrder } from "@reverie/media";
import { bundledModels } from "@reverie/models";
import { locateModel } from "@reverie/models/support";
import { abilityOf } from "@reverie/player/engine";
import type { Entry } from "../api.js";

export const MODEL_FILES = ["config.json", "model.safetensors"];
/** A model that reads text has these too. */
export const TEXT_FILES = ["tokenizer.json", "tokenizer_config.json"];
export const TOKENIZER_FOLDER = "tokenizer";
const RUN_FILES = ["metrics.jsonl", "status.json"];
/** What a run or a project holds that is no model of its own. */
const SKIPPED = /^(\..*|node_modules|best|web|previews)$/;
const DEEPEST = 3;
const MOST_FOLDERS = 2000;

/** The world that each kind's bundled model was trained on. */
export const WORLD_OF: Readonly<Record<string, string | undefined>> = {
  videogpt: "balls",
  river: "balls",
  yoda: "pucks",
  caddy: "walker",
  zwm: "layers",
  text2video: "shapes",
  emu3: "shapes",
};

export interface Item {
  readonly entry: Entry;
  readonly folder: string;
  readonly config?: ModelConfig;
}

export interface LibraryOptions {
  readonly folder: string;
  readonly bundled: boolean;
  /** A model with more bytes of weights runs in the server. */
  readonly pageBytes: number;
}

const list = (folder: string): Promise<Dirent[]> => readdir(folder, { withFileTypes: true }).catch(() => []);

/** Links could lead out of the studio's folder, so a model that has one among its files is not read. */
async function linkAmong(folder: string, entries: readonly Dirent[]): Promise<string | undefined> {
  const own = entries.find((entry) =>
    entry.name === TOKENIZER_FOLDER
      ? entry.isSymbolicLink()
      : [...MODEL_FILES, ...TEXT_FILES, ...RUN_FILES].includes(entry.name) && !entry.isFile(),
  );
  if (own || !entries.some(({ name }) => name === TOKENIZER_FOLDER)) return own?.name;
  const inner = join(folder, TOKENIZER_FOLDER);
  const link = await linkAmong(inner, await list(inner));
  return link && `${TOKENIZER_FOLDER}/${link}`;
}

/** The runs and models under a folder, and the bundled ones. Nothing else is ever served. */
export class Library {
  readonly #options: LibraryOptions;
  #items = new Map<string, Item>();

  constructor(options: LibraryOptions) {
    this.#options = options;
  }

  /** Looks again, since runs come and go. The user's own come first. */
  async scan(): Promise<Item[]> {
    const { folder, bundled } = this.#options;
    const items = await this.#under(resolve(folder), "runs");
    for (const name of bundled ? bundledModels() : []) {
      const found = await this.#under(await locateModel(name), `bundled/${basename(name)}`);
      const world = WORLD_OF[basename(name)];
      for (const item of found) items.push({ ...item, entry: { ...item.entry, world, isRun: false } });
    }
    this.#items = new Map(items.map((item) => [item.entry.id, item]));
    return items;
  }

  async find(id: string): Promise<Item | undefined> {
    if (!this.#items.has(id)) await this.scan();
    return this.#items.get(id);
  }

  async #under(root: string, rootId: string): Promise<Item[]> {
    const items: Item[] = [];
    const queue: string[][] = [[]];
    for (const parts of queue) {
      const folder = join(root, ...parts);
      const entries = await list(folder);
      const name = (rootId === "runs" && parts.length > 0 ? parts : [basename(root), ...parts]).join("/");
      const item = await this.#describe(folder, entries, { id: [rootId, ...parts].join("/"), name });
      if (item) items.push(item);
      for (const entry of entries) {
        const goesOn = entry.isDirectory() && !SKIPPED.test(entry.name) && parts.length < DEEPEST;
        if (goesOn && queue.length < MOST_FOLDERS) queue.push([...parts, entry.name]);
      }
    }
    return items.sort((a, b) => naturalOrder(a.entry.id, b.entry.id));
  }

  async #describe(folder: string, entries: Dirent[], names: Pick<Entry, "id" | "name">): Promise<Item | undefined> {
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const isRun = RUN_FILES.some(has);
    if (!isRun && !MODEL_FILES.some(has)) return undefined;
    const empty: Entry = { ...names, isRun, version: "", bytes: 0, place: "page" };
    const link = await linkAmong(folder, entries);
    if (link) {
      const problem = `its ${link} is a link or a special file, which the studio does not read; copy the file there`;
      return { folder, entry: { ...empty, isRun: false, problem } };
    }
    try {
      // Other programs have a config.json too.
      if (!has(MODEL_FILES[1]) && !(await isModelFolder(folder).catch(() => false))) {
        return isRun ? { folder, entry: empty } : undefined;
      }
      const config = await readModelConfig(folder);
      const [own, inner] = await Promise.all(
        ["", TOKENIZER_FOLDER].map((part) => stat(join(folder, part, MODEL_FILES[1])).catch(() => undefined)),
      );
      if (!own) throw new Error(`it has no ${MODEL_FILES[1]}; copy the whole folder again`);
      const { kind, step } = config;
      const bytes = own.size + (inner?.size ?? 0);
      const place = bytes > this.#options.pageBytes ? "server" : "page";
      const version = `${step}-${own.mtimeMs}`;
      return { folder, config, entry: { ...empty, kind, ability: abilityOf(kind), step, bytes, place, version } };
    } catch (error) {
      const problem = messageOf(error).replace(`${folder}: `, "").replace(`${folder}/`, "");
      return { folder, entry: { ...empty, problem } };
    }
  }
}
