import { command, group } from "@reverie/command";
import type { Jukebox } from "@reverie/jukebox";
import { evalCommand, flags, modelRunner, trainSoundPriorCommand, withProfile } from "@reverie/models/verbs";
import { z } from "zod";

const { model, path, seed, force, samples, draw, precision, soundFrom, soundOut } = flags;
const { start, end } = flags.soundPart;
const level = z.enum(["top", "middle", "bottom"]).optional();
const prompt = {
  artist: path("NAME", "One that `names` lists (default: the unknown one)").optional(),
  genre: path("NAME", "Likewise").optional(),
  lyrics: path("TEXT", "Of the whole song; a backslash starts a line").optional(),
  lyricsFile: path("FILE", "The same, from a text file").optional(),
  offset: z.number().nonnegative().optional().describe("Seconds into the song at which the sound starts (default: 0)"),
  songSeconds: z.number().positive().optional().describe("The whole song's length (default: until the sound ends)"),
};

const onModel = modelRunner("jukebox", async () => (await import("@reverie/jukebox")).Jukebox);
const onNode = (): Promise<typeof import("@reverie/jukebox/node")> => import("@reverie/jukebox/node");

function namesOf({ vocabulary }: Jukebox): { artists: string[]; genres: string[] } {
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
          start,
          end,
          upsample: z.boolean().default(false).describe("Keep only the top level of --from, and draw the others"),
          level: level.describe("Stop after this level, for a quick preview (default: the finest)"),
          count: samples.optional().describe("Songs to make in one batch, as numbered files"),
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
        run: onModel(async (model, options) => (await onNode()).sampleFiles(model, options)),
      }),
    ),
    align: command({
      summary: "Find where in a song the model attends to each word",
      options: z.strictObject({
        model,
        from: path("FILE", "Sound, or a .codes file, which remembers its labels and lyrics"),
        out: path("FILE", "The attention of each moment to each character, as .png or .npy").optional(),
        ...prompt,
        start,
        end,
      }),
      run: onModel(async (model, options) => (await onNode()).alignFile(model, options)),
    }),
    eval: evalCommand(
      "jukebox",
      { songs: samples.optional().describe("For a model of tunes: songs to check (default: 32)"), seed },
      "sound",
    ),
    encode: command({
      summary: "Turn sound into codes of all three levels",
      options: z.strictObject({ model, from: soundFrom, out: path("FILE", "A .codes file"), start, end, force }),
      run: onModel(async (model, options) => (await onNode()).encodeFile(model, options)),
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
      run: onModel(async (model, options) => (await onNode()).decodeFile(model, options)),
    }),
    reconstruct: command({
      summary: "Encode and decode, to hear what a level keeps",
      options: z.strictObject({
        model,
        from: soundFrom,
        out: soundOut,
        level: level.describe("Default: bottom"),
        start,
        end,
        force,
      }),
      run: onModel(async (model, options) => (await onNode()).reconstructFile(model, options)),
    }),
    names: command({
      summary: "List the artists and genres that a model knows",
      options: z.strictObject({ model }),
      run: onModel(namesOf),
      render: ({ artists, genres }) =>
        `Artists: ${artists.join(", ") || "none"}\nGenres: ${genres.join(", ") || "none"}`,
    }),
  },
});
