import { command, group } from "@reverie/command";
import { evalCommand, flags, modelRunner, trainSoundPriorCommand, withProfile } from "@reverie/models/verbs";
import { z } from "zod";

const { model, path, seed, force, draw, soundFrom: from, soundOut: out } = flags;
const { start, end } = flags.soundPart;

const onModel = modelRunner("music", async () => (await import("@reverie/music")).Music);
const onNode = (): Promise<typeof import("@reverie/music/node")> => import("@reverie/music/node");

export const music = group({
  summary: "Compress music to codes, and generate more with a prior over them",
  commands: {
    train: trainSoundPriorCommand("music"),
    sample: withProfile(
      command({
        summary: "Generate sound, or continue some",
        options: z.strictObject({
          model,
          out,
          seconds: z.number().positive().default(8).describe("Of new sound"),
          from: path("FILE", "Sound or codes to continue; the result starts with it").optional(),
          start,
          end,
          temperature: draw.temperature,
          topK: draw.topK,
          topP: draw.topP,
          seed,
          force,
        }),
        run: onModel(async (model, options) => (await onNode()).sampleFile(model, options)),
      }),
    ),
    eval: evalCommand(
      "music",
      { seed, limit: flags.limit.describe("Score at most this many stretches of a minute") },
      "sound",
    ),
    encode: command({
      summary: "Turn sound into a file of codes",
      options: z.strictObject({
        model,
        from,
        out: path("FILE", "A .codes file, or .npy for plain numbers"),
        start,
        end,
        force,
      }),
      run: onModel(async (model, options) => (await onNode()).encodeFile(model, options)),
    }),
    decode: command({
      summary: "Turn a file of codes into sound",
      options: z.strictObject({ model, from: path("FILE", "What `encode` wrote"), out, force }),
      run: onModel(async (model, options) => (await onNode()).decodeFile(model, options)),
    }),
    reconstruct: command({
      summary: "Encode and decode, to hear what the codes keep",
      options: z.strictObject({ model, from, out, start, end, force }),
      run: onModel(async (model, options) => (await onNode()).reconstructFile(model, options)),
    }),
  },
});
