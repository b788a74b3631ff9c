import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { NdArray, openSafetensors, writeSafetensors } from "@reverie/checkpoint";
import { requireCodeRange, requireVersion } from "@reverie/contracts";
import { z } from "zod";
import { rowsToTensor } from "../conditions.js";
import { LEVELS } from "../config.js";
import { NO_CODES, type Song } from "../song.js";

const FORMAT = "reverie-jukebox-codes";
const FORMAT_VERSION = 1;

/** What the songs were asked to be. Other fields pass through, for `--resume` to compare. */
const Request = z.looseObject({
  artist: z.string().optional(),
  genre: z.string().optional(),
  lyrics: z.string().optional(),
  offset: z.number().optional(),
  songSeconds: z.number().optional(),
});

export interface SongFile {
  readonly songs: readonly Song[];
  readonly request: z.output<typeof Request>;
  /** False while sampling has windows left. */
  readonly complete: boolean;
  /** The `identity` of the VQ-VAE. */
  readonly tokenizer: string;
}

/** Safetensors, with int32 [songs, codes] under the name of each level that has any. */
export async function writeSongFile(path: string, { songs, request, complete, tokenizer }: SongFile): Promise<void> {
  const arrays = new Map<string, NdArray>();
  for (const level of LEVELS.filter((each) => songs[0][each].length > 0)) {
    const codes = rowsToTensor(songs.map((song) => song[level]));
    arrays.set(level, NdArray.from(await codes.ints(), codes.shape));
  }
  const fields = { version: String(FORMAT_VERSION), request: JSON.stringify(request), complete: String(complete) };
  await writeSafetensors(path, arrays, { format: FORMAT, tokenizer, ...fields });
}

/** With `expected`, it refuses the codes of another VQ-VAE. */
export async function readSongFile(
  path: string,
  expected?: { readonly tokenizer: string; readonly size: number },
  options: TaskOptions = {},
): Promise<SongFile> {
  const { arrays, metadata } = await openSafetensors(path, options);
  if (metadata.format !== FORMAT) {
    throw new InputError(`${path}: holds no codes of Jukebox's; name a file that its \`sample\` or \`encode\` wrote`);
  }
  requireVersion(path, metadata, FORMAT_VERSION);
  const { tokenizer } = metadata;
  if (expected && tokenizer !== expected.tokenizer) {
    throw new InputError(
      `${path}: made by the tokenizer ${tokenizer}, not by ${expected.tokenizer}; use the model that made it`,
    );
  }
  const damaged = new InputError(`${path}: the file is damaged; make it again`);
  const [count, length] = arrays.get("top")?.shape ?? [];
  if (
    !count ||
    !length ||
    [...arrays.values()].some(({ shape, dtype }) => shape.length !== 2 || shape[0] !== count || dtype !== "int32")
  )
    throw damaged;
  const songs = Array.from({ length: count }, () => ({ ...NO_CODES }));
  for (const level of LEVELS) {
    const codes = (await arrays.get(level)?.read())?.ints() ?? NO_CODES[level];
    if (expected) requireCodeRange(codes, [expected.size], path);
    for (const [i, song] of songs.entries())
      song[level] = codes.subarray((i * codes.length) / count, ((i + 1) * codes.length) / count);
  }
  let request: unknown;
  try {
    request = JSON.parse(metadata.request);
  } catch {
    throw damaged;
  }
  return { songs, request: parseSettings(Request, request, path), complete: metadata.complete === "true", tokenizer };
}
