import { group } from "@reverie/command";
import { textToVideoVerbs } from "@reverie/models/verbs/text2video";

export const text2video = group({ summary: "Make a clip from a sentence, with a GAN", commands: textToVideoVerbs() });
