import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeNpy, NdArray, readNpy } from "@reverie/checkpoint";
import { beforeAll, expect, test } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const words = (line: string) => ["quantizer", ...line.split(" ")];
const reverie = (line: string) => cliJson(words(line), { cwd });
const save = (name: string, values: Float32Array | Int32Array, width: number) =>
  writeFileSync(join(cwd, name), encodeNpy(NdArray.from(values, [values.length / width, width])));

/** Each half of a row is one of four points, so two codebooks of two bits can hold the rows exactly. */
const vectors = Float32Array.from({ length: 256 * 4 }, (_, i) => 10 * (((i >> 2) >> (i % 4)) & 1));

beforeAll(async () => {
  save("x.npy", vectors, 4);
  save("nan.npy", vectors.with(9, NaN), 4);
  save("far.npy", Int32Array.of(0, 1, 2, 4), 2);
  await reverie("train --data x.npy --out run --method product --codebooks 2 --bits 2 --steps 60");
});

test("trains with plots, encodes, decodes and evaluates", async () => {
  const report = readFileSync(join(cwd, "run/report.html"), "utf8");
  for (const plot of ["perplexity", "usage", "Uses of each code"]) expect(report).toContain(plot);
  expect((await reverie("encode --model run --from x.npy --out codes.npy")).shape).toEqual([256, 2]);
  await reverie("decode --model run --from codes.npy --out y.npy");
  expect((await readNpy(join(cwd, "y.npy"))).floats().map((y) => Math.abs(Math.round(y)))).toEqual(vectors);
  const full = { usage: 1, perplexity: expect.closeTo(4) };
  expect(await reverie("eval --model run --data x.npy")).toEqual({
    rows: 256,
    bitsPerVector: 4,
    mse: expect.closeTo(0, 1),
    baselineMse: expect.closeTo(25, 0),
    codebooks: [full, full],
  });
});

test("counts operations", async () => {
  const { additive, residual } = await reverie("complexity --width 128 --codebooks 4 --bits 5 --as-published");
  expect([additive.wmops, residual.wmops]).toEqual([0.82417, 0.037978]);
});

test.each([
  ["train --data nan.npy --out bad", /nan.npy: row 2, column 1 is NaN; remove or fill/],
  ["train --data x.npy --out bad --method product --codebooks 3", /3 do not divide .* width of 4; choose from 1, 2, 4/],
  ["train --data x.npy --out bad --bits 9", /x.npy: 512 codes need .* it has 256; .* at most 8 bits/],
  ["decode --model run --from far.npy --out bad.npy", /far.npy: row 1, column 1 is 4, but codes are .* 0 to 3/],
  ["encode --model run --from x.npy --out ./x.npy", /would replace the input/],
])("refuses `%s`, and writes nothing", async (line, message) => {
  const { status, stderr } = await runCli(words(line), { cwd });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(["bad", "bad.npy"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
  expect((await readNpy(join(cwd, "x.npy"))).floats()).toEqual(vectors);
});
