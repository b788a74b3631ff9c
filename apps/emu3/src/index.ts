import { type Command, command, group } from "@reverie/command";
import { evalCommand, flags, predictorVerbs, sampleCommand, tokenizerVerbs, withProfile } from "@reverie/models/verbs";
import { z } from "zod";

const { count, draw, force, model, ownTokenizer: tokenizer, path, precision, seed } = flags;
const MOST_IMAGES = 256;

const work = (): Promise<typeof import("./work.js")> => import("./work.js");

const captions = path("FILE", "A CSV file of clips and captions (default: the one in --data, if any)").optional();
const drawing = { temperature: draw.temperature, topK: draw.topK, topP: draw.topP, precision, tokenizer };
const guiding = {
  negative: path("TEXT", "What to steer away from (default: no text)").optional(),
  guidance: z.number().nonnegative().optional().describe("How strongly to follow the prompt; 1 for no guidance"),
};

export const ImageFlags = z.strictObject({
  model,
  prompt: path("TEXT", "What the image shows"),
  out: path("PATH", "A .png or .jpg file"),
  count: count.max(MOST_IMAGES).default(1).describe("Images to make: numbered files, and a grid at --out"),
  ratio: path("W:H", "Their proportions, for a model without a size of its own (default: 1:1)").optional(),
  area: count.optional().describe("Their pixels in all, for such a model (default: 518400)"),
  ...guiding,
  ...drawing,
  seed,
  force,
});

export const ChatFlags = z.strictObject({
  model,
  prompt: path("TEXT", "Your message (default: each line of standard input is one)").optional(),
  image: z
    .array(z.string())
    .optional()
    .describe("An image to show with the first message")
    .meta({ placeholder: "FILE" }),
  system: path("TEXT", "A system message").optional(),
  raw: z.boolean().default(false).describe("Continue the text as it is, without the chat format"),
  maxTokens: count.default(256).describe("Most tokens in an answer"),
  ...drawing,
  seed,
});

function train(): Command {
  const shared = predictorVerbs("emu3").train;
  const summary = "Train on captioned footage, starting with a tokenizer if none is given";
  return command({ ...shared, summary, options: shared.options.extend({ captions }) });
}

export const emu3 = group({
  summary: "Draw images and video from text, and chat about pictures, with one language model",
  commands: {
    train: train(),
    image: withProfile(
      command({
        summary: "Draw an image from text",
        options: ImageFlags,
        aliases: { negative_prompt: "negative", guidance_scale: "guidance", image_area: "area" },
        run: async (options, context) => (await work()).drawImages({ ...options, ...context }),
      }),
    ),
    sample: sampleCommand("emu3", {
      summary: "Make a clip from text, or continue one",
      options: { prompt: path("TEXT", "What the clip shows").optional(), ...guiding, ...drawing },
    }),
    chat: command({
      summary: "Talk with a model, about images or without them",
      options: ChatFlags,
      aliases: { max_new_tokens: "maxTokens" },
      run: async (options, context) => (await work()).converse({ ...options, ...context }),
      // The answers were printed as they were made.
      render: () => "",
    }),
    eval: evalCommand("emu3", {
      captions,
      samples: count.max(100).optional().describe("For shapes: clips to check of each caption (default: 2)"),
      seed,
      tokenizer,
    }),
    tokenizer: group({
      summary: "Train and use its tokenizer of images and video",
      commands: tokenizerVerbs("emu3vq"),
    }),
  },
});
