import { Jukebox } from "../src/index.js";

export { noise, scramble } from "../../../tokenizers/music/test/support.js";

const stack = { width: 8, heads: 2, attentionMultiplier: 1 };
const upsampler = { ...stack, layers: 1, context: 8, blocks: 2, conditioner: { width: 4, depth: 1 } };

/** A top code lasts 8 ms, and a window of them 96 ms. */
export const SETTINGS = {
  sampleRate: 1000,
  vqvae: {
    levels: [1, 1, 1].map((downs) => ({ stride: 2, downs })),
    width: 4,
    depth: 1,
    latentWidth: 4,
    quantizer: { bits: 4 },
  },
  priors: {
    top: {
      ...stack,
      layers: 5,
      context: 12,
      blocks: 4,
      pattern: ["row", "column", "previous-row", "prime", "dense"],
      labels: { artists: 4, genres: 8 },
      timing: { bins: 4, shortest: 0.1, longest: 10 },
      lyrics: { length: 4, alignment: { layer: 3, head: 1 } },
    },
    middle: upsampler,
    bottom: upsampler,
  },
};

export const NAMES = { artists: { "the flutes": 1 }, genres: { major: 1, minor: 2 } };

export const smallModel = () => new Jukebox(SETTINGS, NAMES);
