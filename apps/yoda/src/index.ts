import { group } from "@reverie/command";
import { yodaVerbs } from "@reverie/models/verbs/flow";

export const yoda = group({
  summary: "Make video from one frame, and move things in it by dragging",
  commands: yodaVerbs(),
});
