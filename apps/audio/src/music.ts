import type { TaskOptions } from "@reverie/base";
import { command, group } from "@reverie/command";
import { evalCommand, flags, requireReplaceable, trainSoundPriorCommand, withProfile } from "@reverie/models/verbs";
import type { Music } from "@reverie/music";
import { z } from "zod";
import { soundFrom as from, soundOut as out, part } from "./music-flags.js";

const { model, path, seed, force, draw } = flags;

type Work = typeof import("@reverie/music/node");

async function withModel<Options extends TaskOptions & { model: string; from?: string; out: string; force: boolean }>(
  options: Options,
  choose: (work: Work) => (model: Music, options: Options) => Promise<object>,
): Promise<object> {
  requireReplaceable(options.out, options);
  const [{ Music }, work, { locateModel }] = await Promise.all([
    import("@reverie/music"),
    import("@reverie/music/node"),
    import("@reverie/models/support"),
  ]);
  const loaded = await Music.load(await locateModel(options.model, options), { signal: options.signal });
  return choose(work)(loaded, options).finally(() => loaded.dispose());
}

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
          ...part,
          temperature: draw.temperature,
          topK: draw.topK,
          topP: draw.topP,
          seed,
          force,
        }),
        run: (options, context) => withModel({ ...options, ...context }, (work) => work.sampleFile),
      }),
    ),
    eval: evalCommand(
      "music",
      { seed, limit: flags.count.optional().describe("Score at most this many stretches of a minute") },
      "sound",
    ),
    encode: command({
      summary: "Turn sound into a file of codes",
      options: z.strictObject({
        model,
        from,
        out: path("FILE", "A .codes file, or .npy for plain numbers"),
        ...part,
        force,
      }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.encodeFile),
    }),
    decode: command({
      summary: "Turn a file of codes into sound",
      options: z.strictObject({ model, from: path("FILE", "What `encode` wrote"), out, force }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.decodeFile),
    }),
    reconstruct: command({
      summary: "Encode and decode, to hear what the codes keep",
      options: z.strictObject({ model, from, out, ...part, force }),
      run: (options, context) => withModel({ ...options, ...context }, (work) => work.reconstructFile),
    }),
  },
});
