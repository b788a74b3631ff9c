// The model's work on files, as the command line does it.
import { existsSync } from "node:fs";
import { extname, resolve } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { readText, writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { requireSoundPath, writeSound, writeVideo } from "@reverie/media";
import { drawMatrix } from "@reverie/media/sound";
import {
  type FileOptions,
  holdsCodes,
  readAt,
  requireCodesPath,
  requireCodesSource,
  writeTo,
} from "@reverie/music/node";
import { snrUnlessSilent } from "@reverie/music/parts";
import { randomKey } from "@reverie/tensor";
import type { Alignment } from "../align.js";
import type { Level } from "../config.js";
import type { Jukebox } from "../jukebox.js";
import type { SampleOptions } from "../sample.js";
import { NO_CODES, type Placement, type Prompt, type Song } from "../song.js";
import { readSongFile, type SongFile, writeSongFile } from "./song-file.js";

const DEFAULT_SECONDS = 24;
const PICTURE = { width: 1024, height: 512 };

interface PromptOptions extends Prompt, Placement {
  /** A text file, in place of `lyrics`. */
  readonly lyricsFile?: string;
}

const beside = (path: string, ending: string): string => path.slice(0, path.length - extname(path).length) + ending;

async function readCodes({ vqvae }: Jukebox, path: string, options: TaskOptions): Promise<SongFile> {
  return readSongFile(path, { tokenizer: await vqvae.identity(), size: vqvae.size }, options);
}

/** The songs in a file of codes, or the one in a file of sound, of which only whole codes of the top level are taken. */
async function readSongs(
  model: Jukebox,
  options: Omit<FileOptions, "out">,
): Promise<Pick<SongFile, "songs" | "request">> {
  const [{ from }, { rate }, hop] = [options, model, model.vqvae.hop("top")];
  if (holdsCodes(options)) return readCodes(model, from, options);
  const { samples } = await readAt(rate, options);
  if (samples.length < hop) {
    throw new InputError(
      `${from}: is shorter than one code of the top level, ${(hop / rate).toPrecision(2)} s; name longer sound`,
    );
  }
  const whole = samples.subarray(0, samples.length - (samples.length % hop));
  return { songs: [await model.encode({ rate, samples: whole }, options)], request: {} };
}

/** What the options say, and where they are silent what the file's songs were made with. */
async function promptFrom(options: PromptOptions, stored: SongFile["request"] = {}): Promise<Prompt & Placement> {
  const {
    artist = stored.artist,
    genre = stored.genre,
    offset = stored.offset,
    songSeconds = stored.songSeconds,
  } = options;
  if (options.lyricsFile !== undefined && options.lyrics !== undefined) {
    throw new InputError("--lyrics and --lyrics-file both give the lyrics; give one of them");
  }
  const lyrics =
    options.lyricsFile === undefined ? (options.lyrics ?? stored.lyrics) : await readText(options.lyricsFile);
  return { artist, genre, lyrics, offset, songSeconds };
}

/** One song goes to `out`, and several to numbered files beside it. */
async function writeSongs(
  model: Jukebox,
  songs: readonly Song[],
  options: TaskOptions & { out: string; level?: Level },
): Promise<{ files: string[]; seconds: number }> {
  const { out } = options;
  const numbered = (i: number): string =>
    beside(out, `-${String(i + 1).padStart(String(songs.length).length, "0")}${extname(out)}`);
  const files = songs.map((_, i) => (songs.length === 1 ? out : numbered(i)));
  let seconds = 0;
  for (const [i, song] of songs.entries())
    seconds = (await writeSound(files[i], await model.decode(song, options), options)).duration;
  return { files, seconds };
}

export interface SampleFileOptions
  extends Omit<FileOptions, "from">,
    PromptOptions,
    Partial<Omit<SampleOptions, "key" | "known" | "onWindow">> {
  /** Sound to prime with, or codes to continue. */
  readonly from?: string;
  /** Keep only the top level of `from`, and draw the others anew. */
  readonly upsample?: boolean;
  readonly count?: number;
  readonly seed?: number;
  /** Go on from the codes beside `out`. */
  readonly resume?: boolean;
  readonly force?: boolean;
}

async function savedSongs(
  model: Jukebox,
  path: string,
  request: SongFile["request"],
  { resume, force }: SampleFileOptions,
): Promise<readonly Song[] | undefined> {
  if (!existsSync(path) || (force && !resume)) return undefined;
  if (!resume) {
    const { complete } = await readSongFile(path).catch(() => ({ complete: undefined }));
    if (complete) return undefined;
    const cause =
      complete === false ? "holds unfinished sampling; go on with --resume," : "is in the way of the codes;";
    throw new InputError(`${path}: ${cause} choose another --out, or replace it with --force`);
  }
  const saved = await readCodes(model, path, {});
  const changed = Object.keys({ ...request, ...saved.request }).filter((name) => saved.request[name] !== request[name]);
  if (changed.length === 0) return saved.songs;
  throw new InputError(
    `${path}: was started with another ${changed.join(" and ")}; repeat its first command with --resume`,
  );
}

/** Samples into `out`, and after each window saves the codes beside it, under the same name with `.codes`. */
export async function sampleFiles(
  model: Jukebox,
  options: SampleFileOptions,
): Promise<{ files: string[]; seconds: number; codes: string }> {
  const { from, out, upsample = false, seed = 0, temperature, topK, topP, start, end, signal } = options;
  requireSoundPath(out);
  const path = beside(out, ".codes");
  if (from === undefined && upsample)
    throw new InputError("--upsample: there is nothing to upsample; name codes or sound with --from");
  if (from !== undefined && resolve(from) === resolve(path)) {
    throw new InputError(`${out}: its codes would replace ${from}; choose another name for --out`);
  }
  const opening = from === undefined ? undefined : await readSongs(model, { ...options, from });
  const prompt = await promptFrom(options, opening?.request);
  const had = ((opening?.songs[0].top.length ?? 0) * model.vqvae.hop("top")) / model.rate;
  const { seconds = upsample ? had : had + DEFAULT_SECONDS, count = opening?.songs.length ?? 1 } = options;
  const request = { ...prompt, from, start, end, upsample, seconds, count, seed, temperature, topK, topP };
  const given = opening?.songs.map((song) => (upsample ? { ...NO_CODES, top: song.top } : song));
  const [known, tokenizer] = [(await savedSongs(model, path, request, options)) ?? given, await model.vqvae.identity()];
  let isSaved = false;
  const save = async (songs: readonly Song[], complete = false): Promise<void> => {
    await writeSongFile(path, { songs, request, tokenizer, complete });
    isSaved = true;
  };
  try {
    const sampling = { ...options, ...prompt, seconds, known, key: randomKey(seed), onWindow: save };
    const songs = await model.sample(new Array<Prompt>(count).fill(prompt), sampling);
    await save(songs, true);
    return { ...(await writeSongs(model, songs, options)), codes: path };
  } catch (error) {
    if (signal?.aborted && isSaved) options.onNote?.(`saved ${path}; to go on, repeat this command with --resume`);
    throw error;
  }
}

export async function encodeFile(
  model: Jukebox,
  options: FileOptions,
): Promise<{ out: string; codes: Record<Level, number> }> {
  const { out } = options;
  requireCodesPath(out);
  if (extname(out).toLowerCase() === ".npy")
    throw new InputError(`${out}: one array cannot hold three levels; end the name in .codes`);
  const song = await model.encode(await readAt(model.rate, options), options);
  await writeSongFile(out, { songs: [song], request: {}, complete: true, tokenizer: await model.vqvae.identity() });
  return { out, codes: { top: song.top.length, middle: song.middle.length, bottom: song.bottom.length } };
}

export async function decodeFile(
  model: Jukebox,
  options: FileOptions & { readonly level?: Level },
): Promise<{ files: string[]; seconds: number }> {
  requireCodesSource(options.from);
  requireSoundPath(options.out);
  return writeSongs(model, (await readCodes(model, options.from, options)).songs, options);
}

export async function reconstructFile(
  { vqvae, rate }: Jukebox,
  options: FileOptions & { readonly level?: Level },
): Promise<{ out: string; seconds: number; snr?: number }> {
  const { out, level = "bottom" } = options;
  requireSoundPath(out);
  const { samples } = await readAt(rate, options);
  const copy = (await vqvae.decode(await vqvae.encode(samples, level, options), level, options)).subarray(
    0,
    samples.length,
  );
  return { ...(await writeTo(out, { rate, samples: copy }, options)), snr: snrUnlessSilent(samples, copy) };
}

/** Aligns the first song in `from`. `out` takes the attention, as a .png picture or as .npy numbers. */
export async function alignFile(
  model: Jukebox,
  options: Omit<FileOptions, "out"> & PromptOptions & { readonly out?: string },
): Promise<Pick<Alignment, "words"> & { out?: string }> {
  const { out, signal, onNote, onProgress } = options;
  const format = out && extname(out).toLowerCase();
  if (format !== undefined && format !== ".png" && format !== ".npy")
    throw new InputError(`${out}: end the name in .png or .npy`);
  const { songs, request } = await readSongs(model, options);
  const prompt = await promptFrom(options, request);
  const { weights, words } = await model.align(songs[0], prompt, { ...prompt, signal, onNote, onProgress });
  if (out && format === ".png") await writeVideo(out, [drawMatrix(weights, PICTURE)]);
  else if (out) await writeContents(out, encodeNpy(NdArray.from(weights.data, [weights.rows, weights.columns])));
  return { out, words };
}
