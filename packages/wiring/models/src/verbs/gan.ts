import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { evalCommand } from "./eval.js";
import { count, data, footage, force, howMany, model, pictureOut as out, samples, seed, walkOut } from "./options.js";
import { withProfile } from "./profile.js";
import { trainCommand } from "./train.js";

const MOST_WALKS = 16;

const work = (): Promise<typeof import("./gan-work.js")> => import("./gan-work.js");
const temperature = z.number().nonnegative().default(1).describe("Scales the noise; lower gives plainer pictures");

export function ganVerbs(): Record<"train" | "sample" | "interpolate" | "nearest" | "eval", Command> {
  return {
    train: trainCommand("gan"),
    sample: withProfile(
      command({
        summary: "Make new pictures",
        options: z.strictObject({
          model,
          out,
          count: howMany("Pictures"),
          temperature,
          seed,
          force,
        }),
        run: async (options, context) => (await work()).samplePictures({ ...options, ...context }),
      }),
    ),
    interpolate: command({
      summary: "Walk from one sample to the next",
      options: z.strictObject({
        model,
        out: walkOut,
        count: count.max(MOST_WALKS).default(1).describe("Walks to make, each starting where the last one ended"),
        frames: z.int().min(2).max(64).default(10).describe("Pictures in a walk, with both ends"),
        temperature,
        seed,
        force,
      }),
      run: async (options, context) => (await work()).interpolatePictures({ ...options, ...context }),
    }),
    nearest: command({
      summary: "Show each sample beside its nearest training picture, to expose copying",
      options: z.strictObject({
        model,
        data,
        out,
        count: samples.default(16).describe("Samples to show"),
        temperature,
        seed,
        force,
        ...footage,
      }),
      run: async (options, context) => (await work()).showNearest({ ...options, ...context }),
    }),
    eval: evalCommand("gan", { seed }),
  };
}
