import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readFlow } from "@reverie/flow";
import { readImage } from "@reverie/media";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { renderClip, worldKey, writeWorld } from "../src/worlds/index.js";

const folder = scratchFolder();
const small = { clips: 2, frames: 2, size: 16 };

test("files hold what renderClip gives", async () => {
  const out = join(folder, "layers");
  const written = await writeWorld("layers", out, { clips: 20, frames: 3, size: 16, seed: 5 });
  expect(written.clips).toEqual({ train: 20, val: 2, test: 2 });
  expect(["train", "val", "test"].map((split) => readdirSync(join(out, split)).length)).toEqual([20, 2, 2]);

  const clip = renderClip("layers", worldKey(5, "val", 1), { frames: 3, size: 16, flows: true, masks: true });
  const path = (name) => join(out, "val", "00001", name);
  expect([...(await readImage(path("00002.png"))).data]).toEqual([...clip.pixels.subarray(2 * 256 * 3)]);
  const mask = await readImage(path("masks/00002.png"));
  expect([...mask.data].filter((_, i) => i % 3 === 0)).toEqual([...clip.masks.subarray(2 * 256)]);
  const flow = await readFlow(path("flows/00001.flo"));
  expect([...flow.data]).toEqual([...clip.flows.subarray(2 * 256)]);
  expect(readdirSync(path("flows"))).toHaveLength(2);
  expect(JSON.parse(readFileSync(path("labels.json"), "utf8"))).toEqual({
    version: 1,
    world: "layers",
    ...clip.labels,
  });
});

test("a dataset is replaced only by force, and only by a complete one", async () => {
  const out = join(folder, "twice", "balls");
  await writeWorld("balls", out, small);
  await expect(writeWorld("balls", out, small)).rejects.toThrow("add --force");

  const stop = new AbortController();
  const interrupted = { ...small, clips: 1, force: true, signal: stop.signal, onProgress: () => stop.abort() };
  await expect(writeWorld("balls", out, interrupted)).rejects.toThrow("aborted");
  expect(readdirSync(join(out, "train"))).toHaveLength(2);
  expect(readdirSync(join(folder, "twice"))).toEqual(["balls"]);

  await writeWorld("balls", out, { ...small, clips: 1, force: true });
  expect(readdirSync(join(out, "train"))).toHaveLength(1);
});

test("other files are never replaced", async () => {
  const out = join(folder, "home");
  mkdirSync(out);
  writeFileSync(join(out, "thesis.txt"), "");
  await expect(writeWorld("balls", out, { ...small, force: true })).rejects.toThrow('holds "thesis.txt"');
  expect(readdirSync(out)).toEqual(["thesis.txt"]);
});

test("a dataset that the disk cannot hold is refused at once", async () => {
  await expect(writeWorld("balls", join(folder, "huge"), { clips: 1e12 })).rejects.toThrow("lower --clips");
});
