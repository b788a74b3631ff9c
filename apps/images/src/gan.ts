import { group } from "@reverie/command";
import { ganVerbs } from "@reverie/models/verbs/gan";

export const gan = group({ summary: "Draw new pictures with a GAN, a WGAN or a WGAN-GP", commands: ganVerbs() });
