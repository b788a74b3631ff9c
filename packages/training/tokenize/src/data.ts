import { parseSettings } from "@reverie/base";
import { latentGrid, type Tokenizer } from "@reverie/contracts";
import { type Dataset, type DatasetOptions, openDataset } from "@reverie/datasets";
import { FootageOptions, parseFootage } from "@reverie/media";
import { z } from "zod";

/** The `data` group of a tokenizer's configuration. */
export const DataSettings = z.strictObject({
  size: FootageOptions.shape.size,
  patch: z.int().positive().optional().describe("Train on random squares of this side, for cheaper steps"),
  flip: z.boolean().default(false).describe("Mirror half of the training windows"),
  reverse: z.boolean().default(false).describe("Play half of the training windows backwards"),
  colour: z.boolean().default(false).describe("Vary the training windows' brightness, contrast, saturation and hue"),
  collage: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("Share of the training windows that get another's moving parts pasted in"),
});
export type DataSettings = z.output<typeof DataSettings>;

/** A `window` longer than the tokenizer's gives the splits that a prior with that window will have. */
export type DataOptions = Omit<DatasetOptions, "flows">;

/** A crop is in pixels of the footage that it was chosen for, so it does not carry over to other footage. */
const Inherited = z.object({
  ...FootageOptions.pick({ fps: true, size: true, fit: true, filter: true }).shape,
  shortSide: z.int().positive().optional(),
});

/** `options`, with what they leave open taken from the model's training footage. */
export function withPreprocessing<Options extends DataOptions>(
  model: Pick<Tokenizer, "preprocessing">,
  options: Options,
): Options {
  const inherited = parseSettings(Inherited, model.preprocessing ?? {}, "the model's preprocessing");
  const { fps = inherited.fps, size = inherited.size, fit = inherited.fit, filter = inherited.filter } = options;
  const { shortSide = options.size === undefined ? inherited.shortSide : undefined } = options;
  return { ...options, fps, size, fit, filter, shortSide };
}

/** Opens footage in a tokenizer's windows, prepared as its training footage was unless `options` say otherwise. */
export async function openTokenizerData(
  tokenizer: Tokenizer,
  data: string | readonly string[],
  options: DataOptions = {},
): Promise<Dataset> {
  const { spec } = tokenizer;
  const prepared = withPreprocessing(tokenizer, options);
  const { size } = parseFootage(prepared);
  // Where the size is known, a wrong one is refused before any decoding.
  if (size) latentGrid(spec, size);
  const dataset = await openDataset(data, { ...prepared, window: Math.max(spec.window, options.window ?? 1) });
  try {
    latentGrid(spec, dataset.preprocessing.size);
    return dataset;
  } catch (error) {
    await dataset.dispose();
    throw error;
  }
}
