import { group } from "@reverie/command";
import { sampleCommand, trainCommand } from "@reverie/models/verbs";

export const caddy = group({
  summary: "Learn actions from unlabelled video, and play it with keys",
  commands: { train: trainCommand("caddy"), sample: sampleCommand("caddy") },
});
