import { expect, test } from "vitest";
import { withNames } from "../src/node/names.js";
import { labelIds, lyricIds } from "../src/vocabulary.js";

const vocabulary = {
  artists: { "zac brown band": 7, "zac_brown_band.v2": 3, "r.e.m..v2": 4 },
  genres: { "blues rock": 5, "blues.v2": 1, "rock.v2": 2 },
};
const [v2, v3] = [
  ["v2", 5],
  ["v3", 1],
].map(([spelling, slots]) => ({ artists: 9, genres: 9, slots, spelling }));

test("v3 looks names up in lower case, and v2 word by word", () => {
  const labels = { artist: " Zac Brown Band", genre: "Blues Rock" };
  expect(labelIds(vocabulary, v3, labels, { strict: true })).toEqual({ artist: 7, genres: [5] });
  expect(labelIds(vocabulary, v2, labels, { strict: true })).toEqual({ artist: 3, genres: [1, 2] });
  expect(labelIds(vocabulary, v2, { artist: "(R.E.M.)" }, { strict: true })).toEqual({ artist: 4, genres: [0] });
  expect(labelIds(vocabulary, v2, { artist: "Nobody", genre: "jazz rock" }, { strict: false })).toEqual({
    artist: 0,
    genres: [0, 2],
  });
  expect(() => labelIds(vocabulary, { ...v2, slots: 1 }, labels, { strict: true })).toThrow(/2 genres/);
  expect(() => labelIds({ artists: {}, genres: {} }, v3, labels, { strict: true })).toThrow(
    /no artists at all; .* train/,
  );
});

test("lyrics lose their accents and what the alphabet lacks, which for v3 includes the plus sign", () => {
  const notes = [];
  const read = (size: number, text: string) =>
    lyricIds({}, { vocabulary: size }, text, { onNote: (note) => notes.push(note) });
  expect(read(80, "Aé0+\\ \r\n'\n \n")).toEqual({ text: "Ae0+\n\n'", ids: [1, 31, 53, 70, 79, 79, 71] });
  expect(read(79, "+’ \t歌")).toEqual({ text: "' \t", ids: [70, 76, 77] });
  expect(read(79, "oh\u00a0no… — yes").text).toBe("oh no... - yes");
  expect(notes).toEqual([expect.stringMatching(/lacks them: \+ 歌$/)]);
});

test("new names take the free rows, the commonest first, and old ones keep theirs", () => {
  const clips = ["Rare", "Often", "often", "Old"].map((artist) => ({ labels: { artist, folder: "Folk" } }));
  const notes = [];
  const found = withNames({ artists: { old: 1 }, genres: {} }, clips, [{ ...v3, artists: 3 }], {
    onNote: (note) => notes.push(note),
  });
  expect(found).toEqual({ artists: { old: 1, often: 2 }, genres: { folk: 1 } });
  expect(notes).toEqual([expect.stringMatching(/artists is full/)]);
});
