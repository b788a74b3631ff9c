import { type Command, command } from "@reverie/command";
import { z } from "zod";
import {
  count,
  data,
  footage,
  force,
  from,
  howMany,
  model,
  path,
  pictureOut,
  seed,
  split,
  walkOut,
} from "./options.js";
import { withProfile } from "./profile.js";

const MOST_FRAMES = 256;

const pictures = (): Promise<typeof import("./pictures-work.js")> => import("./pictures-work.js");
const picture = (role: string): z.ZodString => path("PATH", `${role}: an image, or a video's first frame`);

/** What an autoencoder does besides tokenizing. */
export function pictureVerbs(): Record<"sample" | "denoise" | "morph" | "edit" | "plot", Command> {
  return {
    sample: withProfile(
      command({
        summary: "Make new pictures",
        options: z.strictObject({
          model,
          out: pictureOut,
          count: howMany("Pictures"),
          temperature: z.number().nonnegative().default(1).describe("Scales the draws; lower gives plainer pictures"),
          seed,
          force,
        }),
        run: async (options, context) => (await pictures()).samplePictures({ ...options, ...context }),
      }),
    ),
    denoise: command({
      summary: "Take the noise out of pictures or video",
      options: z.strictObject({
        model,
        from,
        out: path("PATH", "An image, a video, or without an extension a folder of PNG frames"),
        force,
        ...footage,
      }),
      run: async (options, context) => (await pictures()).denoiseFootage({ ...options, ...context }),
    }),
    morph: command({
      summary: "Turn one picture into another, through the latent space",
      options: z.strictObject({
        model,
        from: picture("The start"),
        to: picture("The end"),
        out: walkOut,
        frames: z.int().min(2).max(MOST_FRAMES).default(10).describe("Pictures to make, with both ends"),
        force,
        ...footage,
      }),
      run: async (options, context) => (await pictures()).morphPictures({ ...options, ...context }),
    }),
    edit: command({
      summary: "Add an attribute to a picture, or take it away",
      options: z.strictObject({
        model,
        from: picture("The picture"),
        with: path("PATH", "Pictures that have the attribute"),
        without: path("PATH", "Pictures that lack it"),
        out: walkOut,
        amount: z.array(z.number()).optional().describe("How much to add (default: -1 to 2, by halves)"),
        force,
        ...footage,
      }),
      run: async (options, context) => (await pictures()).editPicture({ ...options, ...context }),
    }),
    plot: command({
      summary: "Plot where pictures lie in the latent space",
      options: z.strictObject({
        model,
        data,
        out: path("FILE.svg", "The plot: a dot for each picture, coloured by its class"),
        map: path("FILE.png", "Also decode an even grid over the plot").optional(),
        split: split.describe("Split to plot"),
        limit: count.default(2000).describe("Plot at most this many pictures, spread evenly"),
        force,
        ...footage,
      }),
      run: async (options, context) => (await pictures()).plotLatents({ ...options, ...context }),
    }),
  };
}
