import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as T from "@reverie/tensor";
import { verifyExecutor } from "@reverie/tensor/node";
import * as tf from "@tensorflow/tfjs";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { describeState } from "../../tensor/test/state.js";
import { fromTfjs, tfjsExecutor, toTfjs } from "../src/index.js";
import { openInstalledTfjs } from "../src/node.js";

tf.enableProdMode();
await tf.ready();
const scratch = scratchFolder();

test("the op suite passes, and leaves no tensor behind", async () => {
  const before = tf.memory();
  expect((await verifyExecutor(tfjsExecutor(tf))).filter(({ ok }) => !ok)).toEqual([]);
  expect(tf.memory()).toEqual(before);
});

describe("variables", () => describeState(T, () => tfjsExecutor(tf)));

test.each([Float32Array.of(0.5, -2), Int32Array.of(20_000_001, -1), Uint8Array.of(1, 0)])(
  "%o goes there and back",
  async (data) => {
    const x = T.tensor(data, [2, 1]);
    const there = await toTfjs(tf, x);
    expect([there.dtype, there.shape]).toEqual([x.dtype, [2, 1]]);
    const back = await fromTfjs(there);
    there.dispose();
    expect([back.shape, await back.data()]).toEqual([[2, 1], data]);
  },
);

test("strings are refused", async () => {
  await expect(fromTfjs(tf.tensor(["a"]))).rejects.toThrow(/string has no counterpart/);
});

test("a native package without its binary is named and passed over", async () => {
  const broken = join(scratch, "node_modules", "@tensorflow", "tfjs-node");
  mkdirSync(broken, { recursive: true });
  writeFileSync(join(broken, "index.js"), 'throw new Error("the addon cannot be found\\nrebuild it");');
  const notes = [];
  const { device } = await openInstalledTfjs({ folder: scratch, onNote: (note) => notes.push(note) });
  expect(device).toBe("tfjs:cpu");
  expect(notes).toEqual(["@tensorflow/tfjs-node is installed but does not load: the addon cannot be found"]);
});
