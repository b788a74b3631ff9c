import { readdir } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { mediaKind } from "@reverie/media";
import { Key } from "@reverie/tensor";
import { PROMPT_FILE, readPrompt } from "../annotations.js";
import { CatalogDataset } from "../dataset.js";
import { SPLITS } from "../names.js";
import type { Clip, Dataset } from "../types.js";
import { renderClip } from "../worlds/render.js";
import { readCaptionSheet } from "./sheet.js";

const SHEET = /\.[ct]sv$/i;
const USUAL_SHEET = /^(captions?|prompts?|metadata)\./i;

export interface CaptionOptions extends TaskOptions {
  /** A CSV file of clips and captions. Default: the one in the dataset's folder, if any. */
  readonly captions?: string;
}

/** A packed file names the folders that it came from, which may be another user's. */
const namesIfReadable = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

async function findSheet(folder: string): Promise<string | undefined> {
  const sheets = (await namesIfReadable(folder)).filter((name) => SHEET.test(name) && !/^[.~]/.test(name));
  const usual = sheets.filter((name) => USUAL_SHEET.test(name));
  const found = usual.length > 0 ? usual : sheets;
  if (found.length > 1) throw new InputError(`${folder}: holds ${found.join(" and ")}; name one with --captions`);
  return found.length === 1 ? join(folder, found[0]) : undefined;
}

/** NAME.txt beside the video NAME, or else the prompt.txt of its folder. */
async function besideVideo(video: string, list: (folder: string) => Promise<string[]>): Promise<string | undefined> {
  const names = await list(dirname(video));
  for (const wanted of [`${parse(video).name}.txt`, `${basename(video)}.txt`, PROMPT_FILE]) {
    const name = names.find((other) => other.toLowerCase() === wanted.toLowerCase());
    if (name) return readPrompt(join(dirname(video), name));
  }
  return undefined;
}

/** A world's caption does not depend on its clip's length or size, so one tiny frame gives it. */
function worldPrompts(dataset: Dataset): Map<Clip, string | undefined> {
  const clips = dataset instanceof CatalogDataset ? SPLITS.flatMap((split) => dataset.clips(split)) : [];
  const prompts = new Map<Clip, string | undefined>();
  for (const clip of clips) {
    if (clip.annotations?.kind !== "world") continue;
    const { world, words } = clip.annotations;
    prompts.set(clip, renderClip(world, new Key(words), { frames: 1, size: 8 }).labels.prompt);
  }
  return prompts;
}

/** The captions of each clip that has any: its rows in a CSV file, or else its own text file or labels. */
export async function readCaptions(dataset: Dataset, options: CaptionOptions = {}): Promise<Map<Clip, string[]>> {
  const clips = new Set(SPLITS.flatMap((split) => dataset.clips(split)));
  const drawn = worldPrompts(dataset);
  const listings = new Map<string, string[]>();
  async function list(folder: string): Promise<string[]> {
    const names = listings.get(folder) ?? (await namesIfReadable(folder));
    listings.set(folder, names);
    return names;
  }
  async function ownCaption(clip: Clip): Promise<string | undefined> {
    if (drawn.has(clip)) return drawn.get(clip);
    const { prompt } = await dataset.annotations(clip);
    return prompt ?? (mediaKind(clip.source) ? besideVideo(clip.source, list) : undefined);
  }

  const captions = new Map<Clip, string[]>();
  for (const clip of clips) {
    options.signal?.throwIfAborted();
    const caption = await ownCaption(clip);
    if (caption) captions.set(clip, [caption]);
  }
  // Where every clip has its own, a CSV file that nobody named is about something else.
  const sheet = options.captions ?? (captions.size < clips.size ? await findSheet(dataset.path) : undefined);
  if (sheet === undefined) return captions;
  const rows = await readCaptionSheet(sheet, [...new Set([...clips].map(({ source }) => source))], options);
  for (const clip of clips) {
    const listed = rows.get(clip.source);
    if (listed) captions.set(clip, listed);
  }
  return captions;
}
