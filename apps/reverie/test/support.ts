import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { writeClip } from "../../../test/support/clip.js";
import { scratchFolder } from "../../../test/support/shared.js";

const training = { rate: 0.01, schedule: "cosine", batch: 2, validateEvery: 10 };

export const VQVAE = {
  architecture: "video",
  width: 8,
  blocks: 0,
  attention: false,
  stride: [2, 4, 4],
  window: 2,
  latentWidth: 4,
  quantizer: { size: 16 },
  data: { size: 16 },
  training,
};
export const VIDEOGPT = { sequenceLength: 4, hiddenDim: 12, heads: 1, layers: 1, training, tokenizer: VQVAE };

/** A working folder with clip.mp4 and the smallest settings, and ways to run commands in it. */
export function workspace() {
  const cwd = scratchFolder();
  const path = (...parts: string[]) => join(cwd, ...parts);
  beforeAll(async () => {
    await writeClip(path("clip.mp4"));
    writeFileSync(path("vqvae.json"), JSON.stringify(VQVAE));
    writeFileSync(path("videogpt.json"), JSON.stringify(VIDEOGPT));
  });
  const run = (line: string, env?) => runCli(line.split(" "), { cwd, env });
  return {
    path,
    run,
    json: (line: string, env?) => cliJson(line.split(" "), { cwd, env }),
    config: (model: string) => JSON.parse(readFileSync(path(model, "config.json"), "utf8")),
    hash: (...parts: string[]) =>
      createHash("sha256")
        .update(readFileSync(path(...parts)))
        .digest("hex"),
    async refused(line: string, message: RegExp, env?) {
      const { status, stdout, stderr } = await run(line, env);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/^\s+at |training {2}\d/m);
      expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    },
  };
}
