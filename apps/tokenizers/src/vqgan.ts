import { group } from "@reverie/command";
import { LIGHTNING_ALIASES, tokenizerVerbs } from "@reverie/models/verbs";

export const vqgan = group({
  summary: "Turn images or video into codes and back, with a VQGAN",
  commands: tokenizerVerbs("vqgan", {
    trainAliases: {
      base: "config",
      b: "config",
      s: "seed",
      train: { ignored: "this command always trains" },
      t: { ignored: "this command always trains" },
      ...LIGHTNING_ALIASES,
    },
  }),
});
