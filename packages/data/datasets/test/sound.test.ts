import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { holdsSound, openSounds, prepareVctk, TUNE_SCALES, writeSoundWorld } from "@reverie/datasets";
import { encodeWav, peakOf, stft } from "@reverie/media/sound";
import { randomKey } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { formatTextGrid, parseTextGrid } from "../src/sound/textgrid.js";
import { workspace } from "./support.js";

const at = workspace();
const rate = 1000;

function put(path: string, contents: string | Uint8Array) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), contents);
  return at(path);
}
/** Each sample holds its own number, counted from 1. */
const counting = (path: string, length: number) =>
  put(path, encodeWav({ rate, samples: new Float32Array(length).map((_, i) => (i + 1) / 32768) }));
const numbers = (samples: Float32Array) => [...samples].map((x) => x * 32768);

const TIERS = [
  { name: "words", intervals: [{ start: 0, end: 1, text: 'say "1"! [2]' }] },
  {
    name: "phones",
    intervals: [
      { start: 0, end: 0.25, text: "sil" },
      { start: 0.25, end: 1, text: "ɑ1" },
    ],
  },
];

describe("TextGrids", () => {
  test("the long form reads back, with any line ends", () => {
    for (const end of ["\n", "\r\n", "\r"]) {
      expect(parseTextGrid(formatTextGrid(TIERS, 1).replaceAll("\n", end), "a")).toEqual(TIERS);
    }
  });

  test("the short form reads, with comments, exponents and points", () => {
    const text = `File type = "ooTextFile short"\n"TextGrid"\n0 1 ! 2 "times"\n<exists> 2
      "TextTier" "bell" 0 1 1 .5 "ding" "IntervalTier" "phones" 0 1 1 0 1e-1 "a"`;
    expect(parseTextGrid(text, "a").map(({ intervals }) => intervals)).toEqual([
      [{ start: 0.5, end: 0.5, text: "ding" }],
      [{ start: 0, end: 0.1, text: "a" }],
    ]);
  });

  test("damage is named with its line", () => {
    const text = formatTextGrid(TIERS, 1);
    expect(() => parseTextGrid(text.replace("xmax = 0.25", "xmax = 0,25"), "a")).toThrow(/^a:\d+: expected a number/);
    expect(() => parseTextGrid(text.slice(0, -40), "a")).toThrow(/ends early/);
    expect(() => parseTextGrid("ooBinaryFile", "a")).toThrow(/Save as text file/);
  });
});

describe("recordings", () => {
  test("a single file holds out its last tenth, and no window reaches across a split", async () => {
    put("one/take.TextGrid", Buffer.from(`\ufeff${formatTextGrid(TIERS, 1)}`, "utf16le"));
    const data = await openSounds(counting("one/take.wav", 1000), { rate });
    const { train, val, test: held } = data.splits;
    expect([train, val, held].map(([clip]) => [clip.offset, clip.samples])).toEqual([
      [0, 850],
      [850, 50],
      [900, 100],
    ]);
    expect(numbers(train[0].read(848, 4))).toEqual([849, 850, 0, 0]);
    expect(numbers(held[0].read(-1, 2))).toEqual([0, 901]);
    expect(held[0].tiers[1].intervals).toEqual([{ start: 0, end: expect.closeTo(0.1), text: "ɑ1" }]);
    expect(data.windows("test", { samples: 30 }).map(({ start }) => start)).toEqual([0, 30, 60]);

    const options = { key: randomKey(1), batchSize: 64, samples: 100, align: 10 };
    const { sound, windows } = data.loader(options).batch(3);
    const values = numbers(await sound.floats());
    expect(windows.map((_, i) => values[100 * i] - 1)).toEqual(windows.map(({ start }) => start));
    expect(windows.every(({ start }) => start % 10 === 0 && start <= 750)).toBe(true);
    expect(data.loader(options).batch(3).windows).toEqual(windows);
    expect(data.loader(options).batch(4).windows).not.toEqual(windows);
  });

  test("a folder holds out whole files, pads short ones, and skips silence and damage", async () => {
    for (let i = 0; i < 10; i++) counting(`many/${i % 2 ? "high" : "low"}/book/${i}.wav`, 20);
    put("many/low/book/0.json", '{"speaker": 7, "genre": "drone", "other": []}');
    put("many/low/book/0.txt", "la la\r\n");
    put("many/quiet.wav", encodeWav({ rate, samples: new Float32Array(50) }));
    put("many/broken.flac", "no");
    const notes: string[] = [];
    const data = await openSounds(at("many"), { rate, onNote: (note) => notes.push(note) });
    expect(Object.values(data.splits).map((clips) => clips.length)).toEqual([8, 1, 1]);
    expect(notes).toEqual([expect.stringMatching(/broken.flac/), expect.stringMatching(/quiet.wav: it is silent/)]);
    expect(data.splits.train.find(({ name }) => name === "low/book/0.wav")?.labels).toEqual({
      speaker: "7",
      genre: "drone",
      lyrics: "la la",
      folder: "low",
    });
    const { sound } = data.loader({ key: randomKey(0), batchSize: 1, samples: 22 }).batch(0);
    expect(numbers(await sound.floats()).slice(18)).toEqual([19, 20, 0, 0]);
    await expect(openSounds(at("many"), { rate, strict: true })).rejects.toThrow(/broken.flac|quiet.wav/);
    await expect(openSounds(at("many/quiet.wav"))).rejects.toThrow(/it is silent/);
    expect([await holdsSound(at("many")), await holdsSound("synth:balls")]).toEqual([true, false]);
  });

  test("VCTK is trimmed to its first phone, or else to its loud part, and scaled", async () => {
    const samples = new Float32Array(1000).fill(0.001).fill(0.25, 320, 640);
    put("vctk/wav48/p225/p225_001.wav", encodeWav({ rate, samples }));
    put("vctk/phonemes/p225/p225_001.TextGrid", formatTextGrid(TIERS, 1));
    put("vctk/txt/p225/p225_001.txt", "Hello.\n");
    for (const mic of [1, 2]) put(`vctk/wav48/s5/s5_002_mic${mic}.wav`, encodeWav({ rate, samples }));
    expect(await prepareVctk(at("vctk"), at("prepared"), { rate })).toMatchObject({
      clips: 2,
      speakers: ["p225", "s5"],
    });
    const clips = Object.values((await openSounds(at("prepared"), { rate })).splits).flat();
    const [aligned, plain] = ["p225", "s5"].map((name) => clips.find(({ labels }) => labels.speaker === name));
    expect(aligned).toMatchObject({ samples: 750, peak: expect.closeTo(1), labels: { lyrics: "Hello." } });
    expect(aligned?.tiers[1].intervals).toEqual([{ start: 0, end: 0.75, text: "ɑ1" }]);
    expect(plain?.samples).toBe(320);
    await expect(prepareVctk(at("one"), at("nothing"))).rejects.toThrow(/does not look like vctk/);
  });
});

describe("worlds", () => {
  function loudestHertz(samples: Float32Array, soundRate: number, low = 0) {
    const { data, columns } = stft(samples, { size: 2048, hop: samples.length / 2 });
    const row = [...data.subarray(columns)].map((x, bin) => ((bin * soundRate) / 2048 < low ? 0 : x));
    return (row.indexOf(Math.max(...row)) * soundRate) / 2048;
  }

  test("every note of a tune sounds at its label, in its genre's scale", async () => {
    const { train } = (await openSounds("synth:tunes", { rate: 2000, clips: 16, seconds: 1 })).splits;
    expect(new Set(train.map(({ labels }) => `${labels.genre} ${labels.artist}`)).size).toBe(16);
    for (const { tiers, labels, read } of train) {
      expect(labels.lyrics?.split(" ")).toHaveLength(tiers[1].intervals.length);
      for (const { start, text } of tiers[1].intervals) {
        const pitch = Math.round(69 + 12 * Math.log2(loudestHertz(read(start * 2000, 500), 2000) / 440));
        expect(String(pitch)).toBe(text);
        expect(TUNE_SCALES[labels.genre ?? ""]).toContain(pitch % 12);
      }
    }
  });

  test("vowels have their formants where the TextGrid says, and pauses are quiet", async () => {
    const [clip] = (await openSounds("synth:vowels", { rate: 8000, clips: 1, seconds: 20 })).splits.train;
    const ends = (phone: string) => {
      const found = clip.tiers[1].intervals.slice(0, -1).filter(({ text }) => text === phone);
      expect(found.length).toBeGreaterThan(2);
      return found.map(({ end }) => clip.read(Math.round(end * 8000) - 400, 400));
    };
    for (const part of ends("IY1")) expect(loudestHertz(part, 8000, 1000)).toBeGreaterThan(2000);
    for (const part of ends("AA1")) expect(Math.abs(loudestHertz(part, 8000, 500) - 850)).toBeLessThan(280);
    for (const part of ends("sil")) expect(peakOf(part.subarray(320))).toBeLessThan(0.05);
  });

  test("a written world opens as the streamed one", async () => {
    const options = { rate: 8000, clips: 2, seconds: 1 };
    await writeSoundWorld("vowels", at("vowels"), options);
    const [[written], [streamed]] = [
      (await openSounds(at("vowels"), options)).splits.test,
      (await openSounds("synth:vowels", options)).splits.test,
    ];
    expect([written.labels, written.tiers]).toEqual([streamed.labels, streamed.tiers]);
    const other = streamed.read(0, 8000);
    expect(peakOf(written.read(0, 8000).map((x, i) => x - other[i]))).toBeLessThan(2e-5);
    await expect(openSounds("synth:vowel")).rejects.toThrow(/did you mean "vowels"/);
  });
});
