import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { full } from "@reverie/tensor";
import { PbfReader } from "pbf";
import { expect, onTestFinished, test, vi } from "vitest";
import { train } from "../src/node/index.js";
import { makeRecipe } from "./fixture.js";
import { newFolder, rowsIn } from "./support.js";

/** Each event file of a run, as a list of its events. */
function eventsIn(run: string) {
  const readValue = (field, value, pbf) => {
    if (field === 1) value.tag = pbf.readString();
    if (field === 2) value.scalar = pbf.readFloat();
    if (field === 4) value.image = Buffer.from(pbf.readBytes());
  };
  const readSummary = (_, event, pbf) => event.values.push(pbf.readMessage(readValue, {}));
  const readEvent = (field, event, pbf) => {
    if (field === 2) event.step = pbf.readVarint();
    if (field === 5) pbf.readMessage(readSummary, event);
    if (field === 7) event.restarts = true;
  };
  return readdirSync(join(run, "tensorboard")).map((name) => {
    const bytes = readFileSync(join(run, "tensorboard", name));
    // A first record of 26 bytes, with the checksum of that length that TensorBoard accepts.
    expect(bytes.subarray(0, 12).toString("hex")).toBe("1a00000000000000129bd82d");
    const events = [];
    for (let at = 0; at < bytes.length; at += 16 + bytes.readUInt32LE(at)) {
      const contents = bytes.subarray(at + 12, at + 12 + bytes.readUInt32LE(at));
      events.push(new PbfReader(contents).readFields(readEvent, { values: [] }));
    }
    return events;
  });
}

test("event files hold the metrics and pictures, and tell readers where a resume begins", async () => {
  const out = newFolder();
  const recipe = () => makeRecipe({}, { preview: async () => [{ title: "Grey", video: full([1, 3, 1, 4, 4], 0) }] });
  await train(recipe(), { out, steps: 25 });
  const values = eventsIn(out)[0].flatMap(({ step, values }) => values.map((value) => ({ step, ...value })));
  const losses = rowsIn(out).flatMap(({ step, loss }) =>
    loss ? { step, tag: "loss", scalar: expect.closeTo(loss, 5) } : [],
  );
  expect(values.filter(({ tag }) => tag === "loss")).toEqual(losses);
  expect(values.findLast(({ tag }) => tag === "Grey").image.includes("PNG")).toBe(true);

  await train(recipe(), { out, steps: 25, resumeStep: 20 });
  expect(eventsIn(out)[1].find(({ restarts }) => restarts).step).toBe(21);
  await train(recipe(), { out, steps: 1, force: true });
  expect(eventsIn(out)).toHaveLength(1);
});

test("wandb gets the event files if it is installed, and otherwise the user is told how", async () => {
  const [out, bin, notes] = [newFolder(), newFolder(), []];
  mkdirSync(bin);
  vi.stubEnv("PATH", bin);
  onTestFinished(() => vi.unstubAllEnvs());
  const run = () =>
    train(makeRecipe(), { out, steps: 1, force: true, wandb: true, onNote: (note) => notes.push(note) });
  await run();
  expect(notes).toEqual([expect.stringMatching(/not installed.*wandb sync/)]);

  writeFileSync(join(bin, "wandb"), `#!/bin/sh\nprintf '%s|' "$@" > '${join(bin, "heard")}'\n`, { mode: 0o755 });
  await run();
  expect(readFileSync(join(bin, "heard"), "utf8")).toBe(`sync|${join(out, "tensorboard")}|`);
});
