import type { TaskOptions } from "@reverie/base";
import { command, group } from "@reverie/command";
import type { Jukebox } from "@reverie/jukebox";
import { evalCommand, flags, requireReplaceable, trainSoundPriorCommand, withProfile } from "@reverie/models/verbs";
import { z } from "zod";
import { part, soundFrom, soundOut } from "./music-flags.js";

const MOST_SONGS = 256;

const { model, path, seed, force, count, draw, precision } = flags;
const level = z.enum(["top", "middle", "bottom"]).optional();
const prompt = {
  artist: path("NAME", "One that `names` lists (default: the unknown one)").optional(),
  genre: path("NAME", "Likewise").optional(),
  lyrics: path("TEXT", "Of the whole song; a backslash starts a line").optional(),
  lyricsFile: path("FILE", "The same, from a text file").optional(),
  offset: z.number().nonnegative().optional().describe("Seconds into the song at which the sound starts (default: 0)"),
  songSeconds: z.number().positive().optional().describe("The whole song's length (default: until the sound ends)"),
};

type Work = typeof import("@reverie/jukebox/node");

async function withModel<
  Options extends TaskOptions & { model: string; from?: string; out?: string; force?: boolean },
  Result,
>(options: Options, choose: (work: Work) => (model: Jukebox, options: Options) => Promise<Result>): Promise<Result> {
  if (options.out !== undefined) requireReplaceable(options.out, options);
  const [{ Jukebox }, work, { locateModel }] = await Promise.all([
    import("@reverie/jukebox"),
    import("@reverie/jukebox/node"),
    import("@reverie/models/support"),
  ]);
  const loaded = await Jukebox.load(await locateModel(options.model, options), { signal: options.signal });
  return choose(work)(loaded, options).finally(() => loaded.dispose());
}

async function namesOf({ vocabulary }: Jukebox): Promise<{ artists: string[]; genres: string[] }> {
  const plain = (ids: object): string[] => [...new Set(Object.keys(ids).map((key) => key.replace(/\.v2$/, "")))].sort();
  return { artists: plain(vocabulary.artists), genres: plain(vocabulary.genres) };
}

export const jukebox = group({
  summary: "Make music from an artist, a genre and lyrics",
  commands: {
    train: trainSoundPriorCommand("jukebox"),
    sample: withProfile(
      command({
        summary: "Make a song, or prime, continue or upsample one",
        options: z.strictObject({
          model,
          out: soundOut,
          ...prompt,
          seconds: z.number().positive().optional().describe("In all, with --from (default: 24 more than that has)"),
          from: path("FILE", "Sound to prime with, or a .codes file to continue").optional(),
          ...part,
          upsample: z.boolean().default(false).describe("Keep only the top level of --from, and draw the others"),
          level: level.describe("Stop after this level, for a quick preview (default: the finest)"),
          count: count.max(MOST_SONGS).optional().describe("Songs to make in one batch, as numbered files"),
          temperature: draw.temperature,
          topK: draw.topK,
          topP: draw.topP,
          seed,
          precision,
          resume: z
            .boolean()
            .default(false)
            .describe("Go on from the .codes file beside --out, which each window updates"),
          force,
        }),
        run: (options, context) => withModel({ ...options, ...context }, (work) => work.sampleFiles),
      }),
    ),
    align: command({
      summary: "Find where in a song the model attends to each word",
      options: z.strictObject({
        model,
        from: path("FILE", "Sound, or a .codes file, which remembers its labels and lyrics"),
        out: path("FILE", "The attention of each moment to each character, as .png or .npy").optional(),
        ...prompt,
        ...part,
      }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.alignFile),
    }),
    eval: evalCommand(
      "jukebox",
      { songs: count.max(MOST_SONGS).optional().describe("For a model of tunes: songs to check (default: 32)"), seed },
      "sound",
    ),
    encode: command({
      summary: "Turn sound into codes of all three levels",
      options: z.strictObject({ model, from: soundFrom, out: path("FILE", "A .codes file"), ...part, force }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.encodeFile),
    }),
    decode: command({
      summary: "Turn one level of a file of codes into sound",
      options: z.strictObject({
        model,
        from: path("FILE", "What `sample` or `encode` wrote"),
        out: soundOut,
        level: level.describe("Default: the finest that is complete"),
        force,
      }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.decodeFile),
    }),
    reconstruct: command({
      summary: "Encode and decode, to hear what a level keeps",
      options: z.strictObject({
        model,
        from: soundFrom,
        out: soundOut,
        level: level.describe("Default: bottom"),
        ...part,
        force,
      }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.reconstructFile),
    }),
    names: command({
      summary: "List the artists and genres that a model knows",
      options: z.strictObject({ model }),
      run: (options, context) => withModel({ ...options, ...context }, () => namesOf),
      render: ({ artists, genres }) =>
        `Artists: ${artists.join(", ") || "none"}\nGenres: ${genres.join(", ") || "none"}`,
    }),
  },
});
