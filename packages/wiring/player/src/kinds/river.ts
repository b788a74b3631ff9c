import { River } from "@reverie/river";
import type { Loader } from "../engine/jobs.js";
import { continuing } from "./predictors.js";
import { withTokenizer } from "./tokenizers.js";

export const load: Loader = async (folder, options) =>
  continuing(await River.load(folder, await withTokenizer(folder, options)));
