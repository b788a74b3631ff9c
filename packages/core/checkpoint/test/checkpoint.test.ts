import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { golden, missing, scratchFolder } from "../../../../test/support/shared.js";
import { elementCount } from "../src/array.js";
import { encodePickle, openCheckpoint, readArrays, writeSafetensors } from "../src/index.js";
import { findWeights } from "../src/torch/state-dict.js";
import { bytes, checkDamage, expectRefusal, fixture, fixtureBytes, floats, mapOf, spelled } from "./support.js";

const folder = scratchFolder();

describe.each(["zip", "zip64", "deflated", "legacy"])("torch.save as %s", (form) => {
  const name = `${form}.ckpt`;

  test("gives the weights, unwrapped", async () => {
    expect(await spelled((await openCheckpoint(fixture(name))).weights)).toEqual({
      base: ["float32", [2, 3], [0, 1, 2, 3, 4, 5]],
      transposed: ["float32", [3, 2], [0, 3, 1, 4, 2, 5]],
      column: ["float32", [2], [1, 4]],
      row: ["float32", [3], [3, 4, 5]],
      expanded: ["float32", [2, 2], [1, 2, 1, 2]],
      overlapping: ["float32", [2, 3], [0, 1, 2, 1, 2, 3]],
      empty: ["float32", [0, 3], []],
      parameter: ["float32", [1], [0.5]],
      half: ["float16", [3], [-1.5, 65504, 2 ** -24]],
      bfloat: ["bfloat16", [2], [-1.5, 2 ** 100]],
      double: ["float64", [2, 2], [0.1, 0.3, 0.2, 0.4]],
      count: ["int64", [], [-7]],
      mask: ["bool", [2], [1, 0]],
    });
  });

  test("gives the rest as plain data", async () => {
    expect(await spelled((await openCheckpoint(fixture(name))).data)).toMatchObject({
      global_step: 12,
      hyper_parameters: { args: { width: 8, size: [2, 3] } },
      callbacks: { "__main__.Callback": { best: ["float32", [], [1]] } },
    });
  });

  test("damage is refused by name", async () => {
    // A cut within an archive's closing comment loses nothing.
    const file = fixtureBytes(name).subarray(
      0,
      ["zip64", "deflated"].includes(form) ? -"packed again".length : undefined,
    );
    await checkDamage(file, async (data) => spelled((await openCheckpoint(data)).data), 100);
  });
});

test("a changed value in a zip is refused, unless the archive was saved without checksums", async () => {
  const file = Buffer.from(fixtureBytes("zip.ckpt"));
  file.writeFloatLE(9, file.indexOf(Buffer.from(Float32Array.of(0, 1, 2, 3, 4, 5).buffer)));
  const base = async () => spelled((await openCheckpoint(new Uint8Array(file))).weights.get("base"));
  await expectRefusal(base(), /the checksum of ".+" differs; the file is damaged/);

  const entry = "PK\x01\x02";
  for (let at = file.indexOf(entry); at >= 0; at = file.indexOf(entry, at + 1)) file.writeUInt32LE(0, at + 16);
  expect(await base()).toEqual(["float32", [2, 3], [9, 1, 2, 3, 4, 5]]);
});

test("reads a whole pickled module, and a bare state dict", async () => {
  const names = ["weight", "bias", "running_mean", "running_var", "num_batches_tracked"].map((name) => `0.${name}`);
  expect([...(await openCheckpoint(fixture("module.pt"))).weights.keys()]).toEqual(names);
  expect(await spelled((await openCheckpoint(fixture("bare.pt"))).weights)).toEqual({
    uint16: ["uint16", [1], [65535]],
    tagged: ["float32", [1], [1]],
  });
});

test("another entry can be chosen", async () => {
  const { weights } = await openCheckpoint(fixture("zip.ckpt"), { entry: "ema" });
  expect(await spelled(weights)).toEqual({ base: ["float32", [2, 3], [1, 2, 3, 4, 5, 6]] });
  await expectRefusal(openCheckpoint(fixture("zip.ckpt"), { entry: "emma" }), /did you mean "ema"/);
});

test("weights under unusual names are found", () => {
  const net = { w: floats([1]) };
  const names = (data) => [...findWeights(data, "file").keys()];
  expect(names({ refiner: net, optimizer: { state: net }, epoch: 1 })).toEqual(["w"]);
  expect(names({ generator: net, critic: net })).toEqual(["generator.w", "critic.w"]);
});

describe("limits", () => {
  /** A legacy file with one tensor, over a storage that holds one float and claims `count`. */
  function legacy({ count = 1, offset = 0, shape = [1], strides = [1] }) {
    const inner = (value) => Buffer.from(encodePickle(value).subarray(2, -1)).toString("latin1");
    const storage = `(${inner("storage")}ctorch\nFloatStorage\n${inner("0")}${inner("cuda:0")}${inner(count)}NtQ`;
    const tensor = `ctorch._utils\n_rebuild_tensor_v2\n(${storage}${[offset, shape, strides].map(inner).join("")}tR`;
    const start = "\x80\x02L119547037146038801333356L\n.I1001\n.}.";
    return bytes(`${start}${tensor}.${inner(["0"])}.\x01\0\0\0\0\0\0\0\0\0\x80\x3f`);
  }

  test("the unaltered file is sound", async () => {
    expect(await spelled((await openCheckpoint(legacy({}))).weights)).toEqual({ value: ["float32", [1], [1]] });
  });

  test("a storage may not claim more than the file holds", () =>
    expectRefusal(openCheckpoint(legacy({ count: 2 })), /storage 0 claims more bytes than the file holds/));

  test.each([{ offset: 1 }, { shape: [2] }, { strides: [] }])("a view with %j may not leave its storage", (view) =>
    expectRefusal(openCheckpoint(legacy(view)), /reaches outside its storage/),
  );

  test("an overlapping view counts as memory at its expanded size", async () => {
    const { weights } = await openCheckpoint(legacy({ shape: [1e7, 1e7], strides: [0, 0] }));
    await expectRefusal(weights.get("value").read(), /needs 400 TB of memory/);
    await expectRefusal(readArrays(weights), /needs 400 TB of memory/);
  });
});

test("shards are found through their index, or their folder", async () => {
  const shards = join(folder, "shards");
  const index = join(shards, "model.safetensors.index.json");
  await writeSafetensors(join(shards, "model-1.safetensors"), mapOf({ "module.a": floats([1]) }));
  await writeSafetensors(join(shards, "model-2.safetensors"), mapOf({ "module.b": floats([2]) }));
  const writeIndex = (second) =>
    writeFileSync(index, JSON.stringify({ weight_map: { "module.a": "model-1.safetensors", "module.b": second } }));
  writeIndex("model-2.safetensors");
  for (const path of [shards, index]) {
    expect(await spelled((await openCheckpoint(path)).weights)).toEqual({
      a: ["float32", [1], [1]],
      b: ["float32", [1], [2]],
    });
  }
  writeIndex("model-1.safetensors");
  await expectRefusal(openCheckpoint(index), /"module.b" is not in model-1/);
  writeIndex("model-3.safetensors");
  await expectRefusal(openCheckpoint(index), /model-3.safetensors: no such file/);
  writeIndex("../shards/model-2.safetensors");
  await expectRefusal(openCheckpoint(index), /no index of shards beside it/);
});

test("in a folder, the only checkpoint or the one named model is opened", async () => {
  const several = join(folder, "several");
  const add = (name) => copyFileSync(fixture("bare.pt"), join(several, name));
  mkdirSync(several);
  await expectRefusal(openCheckpoint(several), /holds no checkpoint/);
  add("vqvae.ckpt");
  expect((await openCheckpoint(several)).location).toMatch(/vqvae\.ckpt$/);
  add("other.pt");
  await expectRefusal(openCheckpoint(several), /name one of other.pt, vqvae.ckpt/);
  add("model.pth");
  expect((await openCheckpoint(several)).location).toMatch(/model\.pth$/);
});

test.each([
  ["", /empty/],
  ["version https://git-lfs.github.com/spec/v1", /git lfs pull/],
  ["<!DOCTYPE html>", /a web page/],
  ["some text", /neither a PyTorch checkpoint nor safetensors/],
  ["\x80\x02}.", /holds no tensors/],
])("says what %j is instead", (text, message) => expectRefusal(openCheckpoint(bytes(text)), message));

test.skipIf(missing(golden()))("every golden checkpoint opens, with plain names and readable weights", async () => {
  const names = readdirSync(golden(), { recursive: true }).filter((name) =>
    /\.(ckpt|pt|pth|tar|safetensors)$/.test(name),
  );
  expect(names.length).toBeGreaterThan(0);
  for (const name of names) {
    const { weights } = await openCheckpoint(golden(name));
    // Some files expand overlapping views to hundreds of megabytes.
    await readArrays(new Map([...weights].filter(([, { shape }]) => elementCount(shape) < 1e5)));
    expect([...weights.keys()].join(" "), name).not.toMatch(/(^| )(module|_orig_mod)\./);
  }
});
