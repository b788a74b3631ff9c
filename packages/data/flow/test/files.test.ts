import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { encodeNpy, NdArray, readNpy } from "@reverie/checkpoint";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { decodeFlo, encodeFlo } from "../src/flo.js";
import { readFlow, writeFlow } from "../src/index.js";
import { field } from "./support.js";

const folder = scratchFolder();
const seeded = { seed: 1, numRuns: 300 };
const side = fc.integer({ min: 1, max: 6 });
const flows = fc.tuple(side, side).chain(([width, height]) => {
  const length = 2 * width * height;
  return fc.float32Array({ minLength: length, maxLength: length }).map((data) => ({ width, height, data }));
});

test(".flo bytes are laid out as Middlebury's", () => {
  const bytes = Buffer.from(encodeFlo(field(2, 1, (x) => [1 + x, -1 - x])));
  expect([bytes.readFloatLE(0), bytes.readInt32LE(4), bytes.readInt32LE(8)]).toEqual([202021.25, 2, 1]);
  expect([12, 16, 20, 24].map((offset) => bytes.readFloatLE(offset))).toEqual([1, -1, 2, -2]);
});

test("any flow survives .flo", () => {
  const survives = fc.property(flows, (flow) => {
    expect(decodeFlo(encodeFlo(flow), "a.flo")).toEqual(flow);
  });
  fc.assert(survives, seeded);
});

test("a .flo cut anywhere is refused by name", () => {
  const refused = fc.property(flows, fc.nat(), (flow, cut) => {
    const bytes = encodeFlo(flow);
    expect(() => decodeFlo(bytes.subarray(0, cut % bytes.length), "a.flo")).toThrow(/^a\.flo: /);
  });
  fc.assert(refused, seeded);
});

test("an altered byte is refused in the header, and changes one value elsewhere", () => {
  const contained = fc.property(flows, fc.nat(), fc.integer({ min: 1, max: 255 }), (flow, place, flip) => {
    const bytes = encodeFlo(flow);
    const index = place % (place % 2 ? 11 : bytes.length);
    bytes[index] ^= flip;
    if (index < 12) return void expect(() => decodeFlo(bytes, "a.flo")).toThrow(InputError);
    const changed = decodeFlo(bytes, "a.flo").data.filter((value, i) => !Object.is(value, flow.data[i]));
    expect(changed.length).toBeLessThanOrEqual(1);
  });
  fc.assert(contained, seeded);
});

test("files are written and read by extension", async () => {
  const flow = field(5, 3, (x, y) => [x, -y - 1]);
  for (const name of ["a.FLO", "a.npy"]) {
    await writeFlow(join(folder, name), flow);
    expect(await readFlow(join(folder, name))).toEqual(flow);
  }
  expect(await readNpy(join(folder, "a.npy"))).toMatchObject({ dtype: "float32", shape: [2, 3, 5] });
  await expect(writeFlow(join(folder, "a.png"), flow)).rejects.toThrow(/\.flo or \.npy/);
  await expect(readFlow(join(folder, "absent.flo"))).rejects.toThrow(/absent.flo: no such file/);
});

test("a .npy may be channels last and float64, but must be a flow", async () => {
  const path = join(folder, "b.npy");
  writeFileSync(path, encodeNpy(NdArray.from(Float64Array.of(1, -1, 2, -2, 3, -3), [1, 3, 2])));
  expect(await readFlow(path)).toEqual(field(3, 1, (x) => [x + 1, -x - 1]));
  writeFileSync(path, encodeNpy(NdArray.from(new Float32Array(9), [3, 3])));
  await expect(readFlow(path)).rejects.toThrow("b.npy: its shape is [3, 3]");
});
