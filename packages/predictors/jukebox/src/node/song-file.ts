import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { NdArray, writeSafetensors } from "@reverie/checkpoint";
import { openCodeContainer, requireCodeRange } from "@reverie/contracts";
import { z } from "zod";
import { rowsToTensor } from "../conditions.js";
import { LEVELS } from "../config.js";
import { NO_CODES, type Song } from "../song.js";

const FORMAT = { format: "reverie-jukebox-codes", version: 1, holds: "codes of Jukebox's" };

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
  const fields = { version: String(FORMAT.version), request: JSON.stringify(request), complete: String(complete) };
  await writeSafetensors(path, arrays, { format: FORMAT.format, tokenizer, ...fields });
}

/** With `expected`, it refuses the codes of another VQ-VAE. */
export async function readSongFile(
  path: string,
  expected?: { readonly tokenizer: string; readonly size: number },
  options: TaskOptions = {},
): Promise<SongFile> {
  const { arrays, metadata } = await openCodeContainer(path, FORMAT, expected?.tokenizer, options);
  const { tokenizer } = metadata;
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
