import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, stat, writeFile } from "node:fs/promises";
import { basename, extname, join, resolve, sep } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { clearLeftovers, errorCode, fileError, writeTogether } from "@reverie/base/node";
import { isModelFolder, type ModelConfig, readModelConfig } from "@reverie/checkpoint";
import { probeMedia } from "@reverie/media";
import { importModel } from "@reverie/models";
import { locateModel } from "@reverie/models/support";
import { type Ability, abilityOf, createEngine } from "@reverie/player/engine";
import { CATALOG_FILE, CATALOG_VERSION, type Catalog, type Clip, toWire } from "./api.js";
import { readClip, WORLD_PREFIX } from "./clips.js";
import { MODEL_FILES, TEXT_FILES, TOKENIZER_FOLDER, WORLD_OF } from "./server/library.js";
import { PAGE_FOLDER } from "./server/routes.js";

const MODEL_FOLDER = "model";
const CLIP_FOLDER = "clips";
const CLIPS = 6;
/** How many frames of footage each view needs to start from. */
const CLIP_FRAMES: Readonly<Record<Ability, number>> = {
  play: 8,
  push: 1,
  probe: 12,
  prompt: 0,
  continue: 64,
  tokens: 32,
  music: 0,
};

export interface WebOptions extends TaskOptions {
  readonly out: string;
  /** Footage for the page to offer, where the model has no openings of its own. */
  readonly from?: string;
  readonly force?: boolean;
}

export interface WebPage {
  readonly page: string;
  readonly kind: string;
  readonly modelBytes: number;
}

async function requireReplaceable(model: string, { out, force }: WebOptions): Promise<void> {
  if (resolve(model) === resolve(out) || `${resolve(model)}${sep}`.startsWith(join(resolve(out), MODEL_FOLDER, sep))) {
    throw new InputError(`${out}: the page would mix with the model's own files; choose another --out`);
  }
  clearLeftovers(out);
  const names = await readdir(out).catch((error: unknown) => {
    if (errorCode(error) !== "ENOENT") throw fileError(out, error);
    return [];
  });
  const catalog = await readFile(join(out, CATALOG_FILE), "utf8").catch(() => "");
  if (force || names.every((name) => name.startsWith(".")) || catalog.includes('"mode":"export"')) return;
  const remedy = "choose another --out, or let --force replace its index.html, assets/, model/ and clips/";
  throw new InputError(`${out}: holds other files than a page; ${remedy}`);
}

/** Loads it as the page will, so that what cannot run there is refused here. */
async function clipsFor(folder: string, config: ModelConfig, ability: Ability, options: WebOptions): Promise<Clip[]> {
  const engine = createEngine({ start: async () => "" });
  const call = { model: folder, session: "" };
  const clips: Clip[] = [];
  for await (const { info } of engine({ ...call, job: { task: "open" } }, { signal: options.signal })) {
    if (!info || CLIP_FRAMES[ability] === 0 || (info.openings && options.from === undefined)) continue;
    const { from = WORLD_PREFIX + (WORLD_OF[config.kind] ?? "balls") } = options;
    if (options.from === undefined) options.onNote?.(`the page offers clips of ${from}; --from gives it your own`);
    const { size, fps } = info.input;
    const frames = Math.max(info.input.frames, CLIP_FRAMES[ability]);
    const media = from.startsWith(WORLD_PREFIX) ? undefined : await probeMedia(from, options);
    const room = media && Math.max(0, media.duration - frames / (fps ?? media.fps));
    for (let i = 0; i < (room === 0 || media?.kind === "image" ? 1 : CLIPS); i++) {
      clips.push(await readClip(from, config, { size, fps, frames, at: room === undefined ? i : (room * i) / CLIPS }));
    }
  }
  for await (const _ of engine({ ...call, job: { task: "close" } }));
  return clips;
}

/** Copies only the model of a run, and none of its checkpoints or previews. Gives the bytes of its weights. */
async function copyModel(from: string, to: string): Promise<number> {
  const texts = TEXT_FILES.filter((name) => existsSync(join(from, name)));
  for (const name of [...MODEL_FILES, ...texts]) await cp(join(from, name), join(to, name), { dereference: true });
  const [inner, { size }] = [join(from, TOKENIZER_FOLDER), await stat(join(to, MODEL_FILES[1]))];
  return size + ((await isModelFolder(inner)) ? await copyModel(inner, join(to, TOKENIZER_FOLDER)) : 0);
}

async function writePage(
  location: string,
  draft: string,
  scratch: string,
  options: WebOptions,
): Promise<Omit<WebPage, "page">> {
  const { signal, onNote } = options;
  const isFolder = (await isModelFolder(location)) && !/^https?:/.test(location);
  const source = isFolder ? location : scratch;
  if (!isFolder) await importModel(location, { out: source, signal, onNote });
  const config = await readModelConfig(source);
  const { kind, step } = config;
  const ability = abilityOf(kind);
  if (!ability) throw new InputError(`${location}: no page shows a ${kind} model; use --format onnx`);
  const clips = await clipsFor(source, config, ability, options);

  const bytes = await copyModel(source, join(draft, MODEL_FOLDER));
  await cp(PAGE_FOLDER, draft, { recursive: true });
  // Made even when it is empty, so that it replaces the clips of an earlier page.
  await mkdir(join(draft, CLIP_FOLDER));
  for (const [i, clip] of clips.entries()) await writeFile(join(draft, CLIP_FOLDER, `${i}.json`), toWire(clip));
  const name = basename(resolve(location), isFolder ? "" : extname(location));
  const entry = { id: MODEL_FOLDER, name, kind, ability, step, bytes, version: "1", isRun: false };
  const catalog: Catalog = {
    formatVersion: CATALOG_VERSION,
    title: name,
    mode: "export",
    entries: [{ ...entry, place: "page" }],
    clips: clips.length,
  };
  await writeFile(join(draft, CATALOG_FILE), toWire(catalog));
  return { kind, modelBytes: bytes };
}

/** Writes a static page that runs a model in the browser. Other files in `out`, such as `.git`, stay. */
export async function exportWeb(model: string, options: WebOptions): Promise<WebPage> {
  const { out } = options;
  const location = await locateModel(model, options);
  await requireReplaceable(location, options);
  const written = await writeTogether(out, (draft, scratch) => writePage(location, draft, scratch, options), out);
  return { page: join(out, "index.html"), ...written };
}
