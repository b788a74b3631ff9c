import { VideoGpt } from "@reverie/videogpt";
import type { Loader } from "../engine/jobs.js";
import { continuing } from "./predictors.js";
import { withTokenizer } from "./tokenizers.js";

export const load: Loader = async (folder, options) =>
  continuing(await VideoGpt.load(folder, await withTokenizer(folder, options)));
