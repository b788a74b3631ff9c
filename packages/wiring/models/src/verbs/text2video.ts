import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { evalCommand } from "./eval.js";
import { captions, count, force, howMany, model, path, seed, videoOut } from "./options.js";
import { withProfile } from "./profile.js";
import { trainCommand } from "./train.js";

export function textToVideoVerbs(): Record<"train" | "sample" | "eval" | "words", Command> {
  const train = trainCommand("text2video");
  const work = (): Promise<typeof import("./text2video-work.js")> => import("./text2video-work.js");
  return {
    train: command({ ...train, summary: "Train on captioned clips", options: train.options.extend({ captions }) }),
    sample: withProfile(
      command({
        summary: "Make a clip from a sentence",
        options: z.strictObject({
          model,
          prompt: path("TEXT", "What the clip shows, in the words of the training captions"),
          out: videoOut,
          count: howMany("Clips"),
          frames: count.optional().describe("Keep only the first frames (default: the whole clip)"),
          encoder: path("NAME", "A sentence encoder for free wording, such as Xenova/all-MiniLM-L6-v2").optional(),
          seed,
          force,
        }),
        run: async (options, context) => (await work()).sampleClips({ ...options, ...context }),
      }),
    ),
    eval: evalCommand("text2video", {
      captions,
      samples: count.max(1000).optional().describe("For shapes: clips to check of each caption (default: 10)"),
      seed,
    }),
    words: command({
      summary: "List the words and some of the captions that a model knows",
      options: z.strictObject({ model }),
      run: async (options, context) => (await work()).listWords({ ...options, ...context }),
      render: ({ words, examples, heldOut }) =>
        [
          `Words: ${words.join(", ")}`,
          ["Commonest captions:", ...examples.slice(0, 10)].join("\n  "),
          ...(heldOut.length > 0 ? [["Kept out of training:", ...heldOut].join("\n  ")] : []),
        ].join("\n\n"),
    }),
  };
}
