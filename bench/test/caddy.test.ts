import { join } from "node:path";
import { Caddy } from "@reverie/caddy";
import { expect, test } from "vitest";
import { repository } from "../../test/support/shared.js";
import { scoreDirections } from "../dist/caddy/directions.js";
import { scoreWalker } from "../dist/caddy/walker.js";

test("the bundled CADDY obeys four keys from the next frame, and is intact after 200 steps", async () => {
  const model = await Caddy.load(join(repository, "checkpoints/caddy"));
  expect(await scoreWalker(model, 4, 2)).toMatchObject({
    nextFrame: [1, 2, 3, 4].map((action) => ({ action, right: 1, repeated: 0 })),
    longGames: { steps: 200, intact: 1 },
  });
  expect(await scoreDirections(model)).toMatchObject({ workingKeys: ["right", "up", "left", "down"] });
});
