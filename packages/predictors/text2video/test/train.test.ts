import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeVideo } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { expect, test } from "vitest";
import { repository, scratchFolder } from "../../../../test/support/shared.js";
import { trainTextToVideo } from "../src/node/index.js";

const scratch = scratchFolder();
process.env.REVERIE_CACHE = join(scratch, "cache");

test("fine-tuning keeps the sprite that was learned, and takes the new footage's backdrop", async () => {
  for (const name of ["0", "1", "2"]) {
    const black = { width: 64, height: 64, data: new Uint8Array(3 * 64 * 64) };
    await writeVideo(join(scratch, "night", name), new Array(16).fill(black));
    await writeFile(join(scratch, "night", name, "prompt.txt"), "night");
  }
  const init = join(repository, "checkpoints", "text2video");
  const { model } = await trainTextToVideo({
    data: join(scratch, "night"),
    out: join(scratch, "run"),
    init,
    steps: 1,
    settings: { training: { batch: 2 } },
  });
  const [red, green] = (await model.generate("red square shrinking", { key: randomKey(0) })).split(3, 1);
  expect(await red.mean().item()).toBeLessThan(-0.8);
  expect(await red.sub(green).max().item()).toBeGreaterThan(1);
  await model.dispose();
});
