import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { count, data, footage, from, model, path, seed } from "./options.js";
import { withProfile } from "./profile.js";

const MOST_PICTURES = 256;

const pictures = (): Promise<typeof import("../pictures.js")> => import("../pictures.js");
const picture = (role: string): z.ZodString => path("PATH", `${role}: an image, or a video's first frame`);
const walkOut = path("PATH", "A .png or .jpg for a row of pictures, or a video or a folder for frames");

/** What an autoencoder does besides tokenizing. */
export function pictureVerbs(): Record<"sample" | "denoise" | "morph" | "edit" | "plot", Command> {
  return {
    sample: withProfile(
      command({
        summary: "Make new pictures",
        options: z.strictObject({
          model,
          out: path("PATH", "A .png or .jpg file"),
          count: count.max(MOST_PICTURES).default(1).describe("Pictures to make: numbered files, and a grid at --out"),
          temperature: z.number().nonnegative().default(1).describe("Scales the draws; lower gives plainer pictures"),
          seed,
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
        frames: z.int().min(2).max(MOST_PICTURES).default(10).describe("Pictures to make, with both ends"),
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
        split: z.enum(["train", "val", "test"]).default("test").describe("Split to plot"),
        limit: count.default(2000).describe("Plot at most this many pictures, spread evenly"),
        ...footage,
      }),
      run: async (options, context) => (await pictures()).plotLatents({ ...options, ...context }),
    }),
  };
}
