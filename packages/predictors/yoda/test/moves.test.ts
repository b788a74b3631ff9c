import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { layOut } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { advance, flowSampler, thinned } from "../src/moves.js";
import { parseMove, placeMoves, readScript } from "../src/node/script.js";

const folder = scratchFolder();
const move = { x: 2, y: 1, dx: 3, dy: -4 };

test("pixels are drawn by their speed, and never twice", () => {
  // Of 2 × 3 pixels, one moves by 5 and one by 1.
  const draw = flowSampler(Float32Array.of(0, 1, 0, 0, 0, 3, 0, 0, 0, 0, 0, -4), 3);
  const random = randomKey(0).random();
  const firsts = Array.from({ length: 3000 }, () => draw(1, random)[0]);
  expect(firsts.filter(({ x }) => x === 2).length / 3000).toBeCloseTo(5 / 6, 1);
  expect(draw(2, random)).toEqual(expect.arrayContaining([move, { x: 1, y: 0, dx: 1, dy: 0 }]));
  expect(new Set(draw(5, random).map(({ x, y }) => `${x},${y}`)).size).toBe(5);
});

test("a flow in which nothing moves gives still pixels", () => {
  const moves = flowSampler(new Float32Array(32), 4)(3, randomKey(0).random());
  expect(moves.map(({ dx, dy }) => [dx, dy])).toEqual([
    [0, 0],
    [0, 0],
    [0, 0],
  ]);
});

test("thinning keeps the fastest of nearby moves that go the same way", () => {
  const [slower, opposite, far] = [{ dy: -2 }, { dx: -1, dy: 1 }, { x: 60, dy: -3 }].map((own) => ({
    ...move,
    ...own,
  }));
  expect(thinned([slower, opposite, move, far], { width: 64, height: 64 })).toEqual([move, far, opposite]);
});

test("a dragged point goes along, until it leaves the frame", () => {
  const size = { width: 10, height: 10 };
  expect(advance([{ ...move, y: 9 }], 2, size)).toEqual([{ ...move, x: 8, y: 1 }]);
  expect(advance([{ ...move, y: 9 }], 3, size)).toEqual([]);
});

test("moves are typed in pixels of the footage", () => {
  const source = { width: 400, height: 200 };
  const place = (text: string) =>
    placeMoves([parseMove(text)], source, layOut(source, { size: { width: 50, height: 50 } }), "--move");
  expect(place("141.5, 9.5, -8, 2")).toEqual([{ x: 10, y: 2, dx: -2, dy: 0.5 }]);
  expect(() => place("400,9,1,1")).toThrow(/outside the 400x200 frame; give x from 0 to 399/);
  expect(() => place("99,9,1,1")).toThrow(/cut off; the model sees x from 100 to 299/);
  expect(() => place("150,9,500,1")).toThrow(/pixels a frame/);
  for (const text of ["1,2,3", "1,2,,4", "1,2,3,4,5", "a,2,3,4", "1,2,3,Infinity"])
    expect(() => place(text)).toThrow(/four numbers/);
});

async function read(contents: string | Buffer) {
  await writeFile(join(folder, "moves.json"), contents);
  return readScript(join(folder, "moves.json"));
}

test("a file of moves is read in each of its spellings", async () => {
  const text = JSON.stringify([[move], [], null, [[2, 1, 3, -4]]]);
  const forms = [
    text,
    `\uFEFF${text}\r\n`,
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    `{ "version": 1, "frames": ${text} }`,
  ];
  for (const form of forms) expect(await read(form)).toEqual([[move], [], null, [move]]);
});

test.each([
  ["[[1, 2, 3, 4]]", /move 1 of frame 1 is not the four numbers/],
  ['[[], { "x": 1 }]', /frame 2 is not a list of moves/],
  ['[[{ "x": 1, "y": 2, "u": 3, "v": 4 }]]', /move 1 of frame 1/],
  ['{ "moves": [] }', /no list of frames/],
  ['{ "version": 2, "frames": [[]] }', /version 2/],
  ["[[", /cannot be read as JSON/],
])("the file %s is refused by name", async (text, message) => {
  await expect(read(text)).rejects.toThrow(new RegExp(`moves.json: .*${message.source}`));
});
