import { existsSync } from "node:fs";
import { join } from "node:path";
import { probeMedia } from "@reverie/media";
import { expect, test } from "vitest";
import { runCli } from "../../test/support/cli.js";
import { writeClip } from "../../test/support/clip.js";
import { repository, scratchFolder } from "../../test/support/shared.js";

const cwd = scratchFolder();

test("compose.ts trains both models, saves them and continues the video", async () => {
  await writeClip(join(cwd, "clip.mp4"));
  const bin = join(repository, "examples/dist/compose.js");
  const { status, stdout, stderr } = await runCli(["clip.mp4", "run", "2"], { bin, cwd });
  expect(status, stderr).toBe(0);
  const { frames, width } = await probeMedia(join(cwd, "run/continued.mp4"));
  expect(frames).toBeGreaterThan(16);
  expect(width).toBe(32);
  expect(stdout).toContain(`wrote ${frames} frames`);
  for (const model of ["vqvae", "prior"]) expect(existsSync(join(cwd, "run", model, "model.safetensors"))).toBe(true);
});
