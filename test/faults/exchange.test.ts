// The matrix seldom hits the instant in which one output gives way to another, so this tries every moment of it.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeContents } from "../../packages/core/base/dist/node/index.js";
import { Trial } from "./trial.js";

function prepared() {
  const trial = new Trial({ args: [], out: "out", input: "none" }, join(import.meta.dirname, "exchange.js"));
  mkdirSync(trial.path("out/folder"), { recursive: true });
  for (const name of ["file", "folder/file", "folder/stale", "mine"]) writeFileSync(trial.path("out", name), "earlier");
  return trial;
}

test.skipIf(process.platform === "win32").each(["kill", "readOnly"] as const)(
  "%s at any moment shows no mixture, and the next write leaves one output whole",
  async (fault) => {
    const alone = prepared();
    const earlier = alone.result();
    const { moments } = await alone.run();
    const outputs = [earlier, alone.result()];
    expect(Object.keys(outputs[1])).toEqual(["file", "folder/file", "mine"]);

    const ends = new Set();
    for (const at of moments) {
      const trial = prepared();
      await trial.run({ fault, at });
      const shown = Object.entries(trial.result());
      expect(
        outputs.some((output) => shown.every(([name, hash]) => output[name] === hash)),
        at,
      ).toBe(true);
      await writeContents(trial.path("out/mine"), "earlier");
      expect(outputs, at).toContainEqual(trial.result());
      expect(readdirSync(trial.path("out")), at).toEqual(["file", "folder", "mine"]);
      ends.add(trial.result().file);
    }
    expect(ends.size).toBe(2);
  },
);
