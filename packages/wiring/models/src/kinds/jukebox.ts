import { parseSettings } from "@reverie/base";
import { detectJukebox, Jukebox } from "@reverie/jukebox";
import type { StandaloneKind } from "../kind.js";
import { locateModel } from "../locate.js";

const onNode = (): Promise<typeof import("@reverie/jukebox/node")> => import("@reverie/jukebox/node");

export const jukebox: StandaloneKind<Jukebox> = {
  presets: new URL("../presets/", import.meta.resolve("@reverie/jukebox")),
  detect: detectJukebox,
  load: Jukebox.load,
  import: Jukebox.import,
  async create({ value, source }) {
    const { sampleRate, vqvae, priors } = parseSettings((await onNode()).JukeboxPreset, value, source);
    return new Jukebox({ sampleRate, vqvae, priors });
  },
  async train(options) {
    const tokenizer = options.tokenizer && (await locateModel(options.tokenizer, options));
    return (await onNode()).trainJukebox({ ...options, data: String(options.data), tokenizer });
  },
  evaluate: async (model, options) => (await onNode()).evaluateJukebox(model, options),
  network: (model) => model.network,
};
