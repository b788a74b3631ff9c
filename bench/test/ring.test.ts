import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { repository } from "../../test/support/shared.js";

test("WGAN-GP covers the eight modes of a ring, and a blur over it covers none", async () => {
  const script = join(repository, "bench", "dist", "ring.js");
  const options = "--kind wgan-gp --seeds 1 --steps 2000".split(" ");
  const { stdout } = await promisify(execFile)(process.execPath, [script, ...options]);
  const modes = Object.fromEntries(JSON.parse(stdout).map(({ of, modes }) => [of, modes]));
  expect(modes).toEqual({ "true points": 8, "one Gaussian": 0, "wgan-gp": 8 });
});
