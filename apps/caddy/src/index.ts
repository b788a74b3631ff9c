import { group } from "@reverie/command";
import { caddyVerbs } from "@reverie/models/verbs/caddy";

export const caddy = group({
  summary: "Learn actions from unlabelled video, and play it with keys",
  commands: caddyVerbs(),
});
