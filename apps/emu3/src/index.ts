import { type Command, command, group } from "@reverie/command";
import {
  evalCommand,
  flags,
  modelRunner,
  predictorVerbs,
  sampleCommand,
  tokenizerVerbs,
  withProfile,
} from "@reverie/models/verbs";
import { z } from "zod";

const { captions, count, draw, force, model, ownTokenizer: tokenizer, path, precision, seed } = flags;
const onModel = modelRunner("emu3", async () => (await import("@reverie/emu3")).Emu3);

const drawing = { temperature: draw.temperature, topK: draw.topK, topP: draw.topP, precision, tokenizer };
const guiding = {
  negative: path("TEXT", "What to steer away from (default: no text)").optional(),
  guidance: z.number().nonnegative().optional().describe("How strongly to follow the prompt; 1 for no guidance"),
};

const ImageFlags = z.strictObject({
  model,
  prompt: path("TEXT", "What the image shows"),
  out: flags.pictureOut.regex(/\.(png|jpe?g)$/i, { error: "not an image's name; end it with .png or .jpg" }),
  count: flags.howMany("Pictures"),
  ratio: path("W:H", "Their proportions, for a model without a size of its own (default: 1:1)").optional(),
  area: count.optional().describe("Their pixels in all, for such a model (default: 518400)"),
  ...guiding,
  ...drawing,
  seed,
  force,
});

export const ChatFlags = z
  .strictObject({
    model,
    prompt: path("TEXT", "Your message (default: each line of standard input is one)").optional(),
    image: z
      .array(z.string())
      .optional()
      .describe("An image, or a video's first frame, to show with the first message")
      .meta({ placeholder: "FILE" }),
    system: path("TEXT", "A system message").optional(),
    raw: z.boolean().default(false).describe("Continue the text as it is, without the chat format"),
    maxTokens: count.default(256).describe("Most tokens in an answer"),
    ...drawing,
    seed,
  })
  .refine(
    ({ raw, image, system }) => !(raw && (image || system)),
    "--raw continues plain text; leave out --image and --system",
  );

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
        run: onModel(async (emu3, options) => {
          const [{ writePictures }, { randomKey }] = await Promise.all([
            import("@reverie/models/support"),
            import("@reverie/tensor"),
          ]);
          const pictures = await emu3.image(options.prompt, { ...options, key: randomKey(options.seed) });
          return writePictures(options.out, pictures, options);
        }),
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
      run: onModel(async (emu3, options) => (await import("./chat.js")).converse(emu3, options)),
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
