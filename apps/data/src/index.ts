import { group } from "@reverie/command";
import { info, preview } from "./look.js";
import { frames, pack, prepare, synth } from "./write.js";

export const data = group({
  summary: "Inspect, extract, pack, generate and preview datasets",
  commands: { info, frames, pack, synth, preview, prepare },
});
