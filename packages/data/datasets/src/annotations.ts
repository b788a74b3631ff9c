import { existsSync } from "node:fs";
import { readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, isRecord, messageOf, requireFormatVersion } from "@reverie/base";
import { readText } from "@reverie/base/node";
import { encodePickle, isLazyArray, type Picklable, readPickle } from "@reverie/checkpoint";
import { z } from "zod";
import { place, placePoint } from "./batches/placement.js";
import type { ClipReader } from "./batches/reader.js";
import { type StoredClip, sourceFrame } from "./catalog.js";
import { blame } from "./files.js";
import type { Annotations } from "./types.js";

export const LABELS_FILE = "labels.json";
export const LABELS_VERSION = 1;
export const ACTIONS_FILE = "actions.pkl";
export const PROMPT_FILE = "prompt.txt";

const Labels = z
  .object({
    positions: z.array(z.array(z.array(z.number()).length(2))),
    actions: z.array(z.int()),
    rewards: z.array(z.number()),
    dones: z.array(z.boolean()),
    metadata: z.array(z.json()),
    prompt: z.string(),
    depths: z.array(z.number()),
  })
  .partial();

/** CADDY's pickles, and what a list of None stands for in each. */
const PICKLE_DEFAULTS = { actions: 0, rewards: 0, dones: false, metadata: {} } as const;

const isPromptFile = (name: string): boolean => name.toLowerCase() === PROMPT_FILE;

export function hasAnnotations(names: readonly string[]): boolean {
  return names.includes(LABELS_FILE) || names.includes(ACTIONS_FILE) || names.some(isPromptFile);
}

/** A text file as one line. */
export async function readPrompt(file: string): Promise<string> {
  const text = await readText(file);
  if (/\0|^\{\\rtf/.test(text)) throw new InputError(`${file}: not plain text; save it as plain text`);
  return text.replace(/\s+/g, " ").trim();
}

/** A clip's annotations, at its frames and in its pixels. */
export async function readAnnotations(reader: ClipReader, clip: StoredClip): Promise<Annotations> {
  const { positions, actions, rewards, dones, metadata, prompt, depths } = await readStored(reader, clip);
  const indices = Array.from({ length: clip.frames }, (_, frame) => sourceFrame(clip, frame));
  const taken = <T>(list?: readonly T[]): T[] | undefined => {
    return list && indices.filter((index) => index < list.length).map((index) => list[index]);
  };
  const placement = place(clip.native, reader.preprocessing);
  return {
    positions: taken(positions)?.map((points) => points.map((point) => placePoint(point, placement))),
    actions: taken(actions),
    rewards: taken(rewards),
    dones: taken(dones),
    metadata: taken(metadata),
    prompt,
    depths,
  };
}

async function readStored(reader: ClipReader, { annotations: store }: StoredClip): Promise<Annotations> {
  switch (store?.kind) {
    case undefined:
      return {};
    case "world":
      return reader.render(store).labels;
    case "folder":
      return readFolderAnnotations(store.folder);
    case "text":
      return parseLabels((await reader.hdf5(store.file)).texts(store.name, store.row)[0], store.file);
  }
}

/** What labels.json, prompt.txt and CADDY's pickles say of a folder's frames. */
export async function readFolderAnnotations(folder: string): Promise<Annotations> {
  const file = join(folder, LABELS_FILE);
  const labels = existsSync(file) ? parseLabels(await readText(file), file) : {};
  const pickled: Record<string, unknown[]> = {};
  for (const [name, fallback] of Object.entries(PICKLE_DEFAULTS)) {
    const path = join(folder, `${name}.pkl`);
    if (existsSync(path)) pickled[name] = await readList(path, fallback);
  }
  const caption = (await readdir(folder).catch(blame(folder))).find(isPromptFile);
  const captioned = caption ? { prompt: await readPrompt(join(folder, caption)) } : {};
  return { ...labels, ...captioned, ...checkLabels(pickled, folder) };
}

async function readList(path: string, fallback: Picklable): Promise<unknown[]> {
  const list = await withoutArrays(await readPickle(path));
  if (!Array.isArray(list)) throw new InputError(`${path}: holds no list; it needs one entry for each frame`);
  if (list.every((entry) => entry === null)) return list.map(() => fallback);
  if (list.includes(null)) throw new InputError(`${path}: mixes None with values; give every frame a value, or none`);
  return list;
}

/** Replaces NumPy arrays with flat lists. */
async function withoutArrays(value: unknown): Promise<unknown> {
  if (isLazyArray(value)) return [...(await value.read()).doubles()];
  if (Array.isArray(value)) return Promise.all(value.map(withoutArrays));
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(async ([name, entry]) => [name, await withoutArrays(entry)]);
  return Object.fromEntries(await Promise.all(entries));
}

function parseLabels(text: string, path: string): Annotations {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path}: the labels are not JSON (${messageOf(error)}); correct or remove them`);
  }
  const version = isRecord(value) ? value.version : undefined;
  if (typeof version === "number") requireFormatVersion(path, version, LABELS_VERSION);
  return checkLabels(value, path);
}

function checkLabels(value: unknown, path: string): z.output<typeof Labels> {
  const { data, error } = Labels.safeParse(value);
  if (data) return data;
  const [issue] = error.issues;
  throw new InputError(`${path}: ${issue.path.join(".") || "labels"}: ${issue.message}; correct or remove it`);
}

/** The annotations as JSON, or undefined if there are none. */
export function labelsText(annotations: Annotations): string | undefined {
  const isEmpty = Object.values(annotations).every((value) => value === undefined);
  return isEmpty ? undefined : JSON.stringify({ version: LABELS_VERSION, ...annotations });
}

/** Writes CADDY's four pickles, with its defaults for what is not known. */
export async function writePickles(folder: string, annotations: Annotations, frames: number): Promise<void> {
  const known: Readonly<Record<string, Picklable | readonly Picklable[]>> = checkLabels(annotations, folder);
  for (const [name, fallback] of Object.entries(PICKLE_DEFAULTS)) {
    const given = known[name];
    const list = Array.from({ length: frames }, (_, i) => (Array.isArray(given) ? given[i] : undefined) ?? fallback);
    await writeFile(join(folder, `${name}.pkl`), encodePickle(list, { floats: name === "rewards" }));
  }
}
