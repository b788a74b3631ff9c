import { RunSettings } from "@reverie/priors/node";
import { DataSettings } from "@reverie/tokenize";
import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { Emu3Config } from "../config.js";
import { CausalConfig, SpriteConfig } from "../tokenizer/config.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);
export const TOKENIZER_PRESETS: URL = new URL("tokenizer/", PRESETS);

const share = z.number().min(0).max(1);

const Mixture = z.strictObject({
  textTokens: z
    .int()
    .min(256)
    .max(2 ** 18)
    .default(4096)
    .describe("Most tokens of text to learn from the captions"),
  video: share.default(0.7).describe("Weight, among a batch's rows, of drawing clips"),
  image: share.default(0.12).describe("Weight of drawing images"),
  chat: share.default(0.18).describe("Weight of answering about images"),
  blank: share.default(0.1).describe("Share of the captions that are left out, which guidance needs"),
  shorten: share.default(0.25).describe("Share of the captions that are cut to a run of their words"),
  clutter: share.optional().describe("Most cells of a clip of real footage that get the codes of other cells"),
});
export type Mixture = z.output<typeof Mixture>;

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const Emu3Preset = Emu3Config.safeExtend({ data: Mixture.prefault({}), ...RunSettings.shape });
export type Emu3Preset = z.output<typeof Emu3Preset>;

const groups = { data: DataSettings.prefault({}), training: TrainingSettings.prefault({}) };

export const TokenizerPreset = z.discriminatedUnion("architecture", [
  CausalConfig.safeExtend(groups),
  SpriteConfig.safeExtend(groups),
]);
export type TokenizerPreset = z.output<typeof TokenizerPreset>;
