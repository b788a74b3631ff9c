import { execFile } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { repository } from "../../test/support/shared.js";

const bundled = join(repository, "checkpoints");

async function measure(script: string, model: string, ...flags: string[]) {
  const args = [join(repository, "bench", "dist", script), join(bundled, model), "--seed", "7", ...flags];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

test("the bundled VideoGPT places fresh balls better than repeating the last frame", async () => {
  const { ratio, repeated } = await measure("balls.js", "videogpt", "--clips", "16");
  expect(repeated.pixels).toBeGreaterThan(8);
  // Sixteen clips vary more than the published figure does.
  expect(ratio).toBeLessThan(0.85);
});

test("the bundled RIVER halves that error, and keeps the balls moving for 100 frames", async () => {
  const { ratio, long } = await measure("balls.js", "river", "--clips", "8", "--long", "100");
  expect(ratio).toBeLessThan(0.5);
  expect(long.present).toBeGreaterThan(0.9);
  expect(long.moving).toBeGreaterThan(0.7);
});

const models = readdirSync(bundled).filter((name) => !name.includes("."));

test.each(models)("the bundled %s takes at most 8 MB", (model) => {
  const sizes = readdirSync(join(bundled, model), { recursive: true }).map(
    (name) => statSync(join(bundled, model, name)).size,
  );
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(8e6);
});

test("the bundled YODA moves the dragged puck as told, what it runs into, and nothing else", async () => {
  const { dragged, uncontrolled, shoved } = await measure("pucks.js", "yoda", "--clips", "8");
  expect(dragged).toMatchObject({ ratiosInRange: 1, lost: 0 });
  expect(dragged.cosine).toBeGreaterThan(0.8);
  expect(dragged.untouchedPixels).toBeLessThan(1);
  expect(uncontrolled.cosine).toBeLessThan(0.7);
  expect(shoved.pixels).toBeGreaterThan(2);
});
