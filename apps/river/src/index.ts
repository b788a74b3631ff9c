import { group } from "@reverie/command";
import { riverVerbs } from "@reverie/models/verbs/flow";

export const river = group({
  summary: "Continue video by flow matching over a tokenizer's latents",
  commands: riverVerbs(),
});
