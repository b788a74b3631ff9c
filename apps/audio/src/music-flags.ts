// The flags that `music` and `jukebox` share.
import { flags } from "@reverie/models/verbs";

export const part = { start: flags.soundPart.start, end: flags.soundPart.end };
export const soundFrom = flags.path("FILE", "Sound in any format, or a video");
export const soundOut = flags.path("FILE", "A .wav, .flac, .mp3, .ogg, .opus or .m4a file");
