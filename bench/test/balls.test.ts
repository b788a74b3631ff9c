import { execFile } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { repository } from "../../test/support/shared.js";

const model = join(repository, "checkpoints", "videogpt");

test("the bundled VideoGPT places fresh balls better than repeating the last frame", async () => {
  const script = join(repository, "bench", "dist", "balls.js");
  const { stdout } = await promisify(execFile)(process.execPath, [script, model, "--clips", "16", "--seed", "7"]);
  const { ratio, repeated } = JSON.parse(stdout);
  expect(repeated.pixels).toBeGreaterThan(8);
  // Sixteen clips vary more than the published figure does.
  expect(ratio).toBeLessThan(0.85);
});

test("the bundled VideoGPT takes at most 8 MB with its tokenizer", () => {
  const sizes = readdirSync(model, { recursive: true }).map((name) => statSync(join(model, name)).size);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(8e6);
});
