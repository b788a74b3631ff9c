import { parseSettings } from "@reverie/base";
import { detectTechnoGen, Music } from "@reverie/music";
import { z } from "zod";
import type { StandaloneKind } from "../kind.js";
import { locateModel } from "../locate.js";

const onNode = (): Promise<typeof import("@reverie/music/node")> => import("@reverie/music/node");

/** All that TechnoGen's weights leave unsaid. */
const Recorded = z.object({ sample_rate: z.int().positive() });

export const music: StandaloneKind<Music> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/music")),
  detect: detectTechnoGen,
  load: Music.load,
  import: (checkpoint, { config, ...task }) =>
    Music.import(checkpoint, {
      ...task,
      sampleRate: config && parseSettings(Recorded, config.value, config.source).sample_rate,
    }),
  async create({ value, source }) {
    const { data, loss, training, priorShare, priorTraining, ...settings } = parseSettings(
      (await onNode()).MusicPreset,
      value,
      source,
    );
    return new Music(settings);
  },
  async train(options) {
    const tokenizer = options.tokenizer && (await locateModel(options.tokenizer, options));
    return (await onNode()).trainMusic({ ...options, data: String(options.data), tokenizer });
  },
  evaluate: async (model, options) => (await onNode()).evaluateMusic(model, options),
  network: (model) => model.network,
};
