import { command, group } from "@reverie/command";
import { evalCommand, flags, modelRunner, trainSoundCommand, withProfile } from "@reverie/models/verbs";
import type { Key } from "@reverie/tensor";
import { z } from "zod";

const { model, force, path, seed, soundPart } = flags;
const onModel = modelRunner("speech", async () => (await import("@reverie/speech")).SpeechVqVae);
const onNode = (): Promise<typeof import("@reverie/speech/node")> => import("@reverie/speech/node");
const keyOf = async (seed: number): Promise<Key> => (await import("@reverie/tensor")).randomKey(seed);

const recording = { from: flags.soundFrom, start: soundPart.start, end: soundPart.end };
const voice = {
  out: path("PATH", "A .wav, .flac, .mp3, .ogg, .opus or .m4a file, or a .npy file for the decoded features"),
  speaker: path("NAME", "Speak in this voice; `speakers` lists them (default: none in particular)").optional(),
  temperature: z.number().nonnegative().default(1).describe("For a WaveNet: lower is steadier"),
  seed,
  force,
};

const encode = command({
  summary: "Turn speech into codes",
  options: z.strictObject({
    model,
    ...recording,
    out: path("PATH", "A compact code file that names its model, or a plain array if it ends in .npy"),
    force,
  }),
  run: onModel(async (model, options) => (await onNode()).encodeFile(model, options)),
});

const decode = command({
  summary: "Turn codes back into sound or features",
  options: z.strictObject({ model, from: path("PATH", "A file that encode wrote, or .npy codes"), ...voice }),
  run: onModel(async (model, options) =>
    (await onNode()).decodeFile(model, { ...options, key: await keyOf(options.seed) }),
  ),
});

const reconstruct = command({
  summary: "Encode and decode speech, in another voice with --speaker",
  options: z.strictObject({ model, ...recording, ...voice }),
  run: onModel(async (model, options) =>
    (await onNode()).reconstructFile(model, { ...options, key: await keyOf(options.seed) }),
  ),
});

const speakers = command({
  summary: "List the voices that a model knows",
  options: z.strictObject({ model }),
  run: onModel(({ speakers }, { onNote }) => {
    if (speakers.length === 0) onNote("this model has one voice; for more, train on a folder for each speaker");
    return { speakers };
  }),
});

const experiments = command({
  summary: "Train, score and plot each experiment of a file, going on where it stopped",
  positionals: ["file"],
  options: z.strictObject({
    file: path("FILE", "A JSON or YAML file, or one of sizes, batches, seeds, lengths, plane and options"),
    data: flags.soundData.optional(),
    out: path("DIR", "Folder for the runs and their results (default: the file's)").optional(),
    config: path("PRESET|FILE", "Settings that the experiments change (default: the file's)").optional(),
    set: flags.set.describe("Change one setting in every run").meta({ placeholder: "KEY=VALUE" }),
    only: z.array(z.string()).optional().describe("Run only this experiment").meta({ placeholder: "NAME" }),
    steps: flags.loop.steps.describe("Steps for each run"),
    minutes: flags.loop.minutes.describe("Wall-clock minutes for each run, instead of --steps"),
    force: force.describe("Train every run afresh"),
    ranks: flags.ranks,
    ...soundPart,
  }),
  run: async (options, context) => (await onNode()).runExperiments(options.file, { ...options, ...context }),
});

export const speech = group({
  summary: "Turn speech into codes and back, in any of its voices, with a VQ-VAE",
  commands: {
    train: trainSoundCommand("speech"),
    eval: evalCommand("speech", { plots: path("DIR", "Draw plots into this folder").optional() }, "sound"),
    encode,
    decode: withProfile(decode),
    reconstruct: withProfile(reconstruct),
    speakers,
    experiments,
  },
});
