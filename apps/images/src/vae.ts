import { group } from "@reverie/command";
import { pictureVerbs, tokenizerVerbs } from "@reverie/models/verbs";

// It has latents and no codes, so there is nothing for a code file to hold.
const { encode, decode, ...shared } = tokenizerVerbs("vae");

export const vae = group({
  summary: "Denoise, sample, morph and edit pictures, with an autoencoder or a VAE",
  commands: { ...shared, ...pictureVerbs() },
});
