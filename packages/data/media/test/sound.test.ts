import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomKey } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { checkSound, readSound, streamSound, writeSound } from "../src/index.js";
import {
  audibleRange,
  drawSpectrogram,
  encodeWav,
  invertMfcc,
  mfcc,
  muLawDecode,
  muLawEncode,
  peakOf,
  resampleSound,
  type Sound,
  stft,
  whisper,
} from "../src/sound.js";
import { childProcesses, ffmpeg, pixel } from "./support.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);

const sine = (hertz: number, rate: number, seconds = 0.5, level = 0.5): Sound => ({
  rate,
  samples: new Float32Array(rate * seconds).map((_, i) => level * Math.sin((2 * Math.PI * hertz * i) / rate)),
});
const middle = ({ samples }: Sound) => samples.subarray(samples.length >> 2, samples.length >> 1);
const distance = (a: Sound, b: Sound) => peakOf(middle(a).map((x, i) => x - middle(b)[i]));

function loudest(sound: Sound) {
  const { data, columns, rows } = stft(sound.samples, { size: 1024, hop: 256 });
  const row = [...data.subarray((rows >> 1) * columns, ((rows >> 1) + 1) * columns)];
  return { hertz: (row.indexOf(Math.max(...row)) * sound.rate) / 1024, level: Math.max(...row) };
}

describe("in memory", () => {
  test("a sine's spectrum has its frequency and level, and its picture a line at that height", () => {
    expect(loudest(sine(1000, 8000))).toEqual({ hertz: 1000, level: expect.closeTo(0.5, 4) });
    const picture = drawSpectrogram(sine(1000, 8000), { width: 16, height: 64 });
    const greens = Array.from({ length: 64 }, (_, y) => pixel(picture, 8, y)[1]);
    expect(greens[63 - 16]).toBeGreaterThan(200);
    expect(greens[16]).toBeLessThan(20);
  });

  test("μ-law decodes to the centre of each class, and clips", () => {
    const classes = Int32Array.from({ length: 256 }, (_, i) => i);
    expect(muLawEncode(muLawDecode(classes))).toEqual(classes);
    expect([...muLawEncode(Float32Array.of(-3, -1, 0, 1, 3))]).toEqual([0, 0, 128, 255, 255]);
  });

  test("resampling keeps what the new rate can hold, and drops the rest", () => {
    expect(distance(resampleSound(sine(440, 44_100), 16_000), sine(440, 16_000))).toBeLessThan(2e-3);
    expect(distance(resampleSound(sine(440, 8000), 22_050), sine(440, 22_050))).toBeLessThan(2e-3);
    expect(peakOf(middle(resampleSound(sine(6000, 16_000), 8000)))).toBeLessThan(2e-3);
  });

  test("a sound shorter than a frame has one frame of finite features", () => {
    for (const length of [0, 1, 400]) {
      const { rows, data } = mfcc({ rate: 16_000, samples: new Float32Array(length) });
      expect([rows, data.every(Number.isFinite)]).toEqual([1, true]);
    }
  });

  test("a whisper has the MFCCs that it was made from", () => {
    const noise = randomKey(0).random().fill(new Float32Array(16_001));
    const muffled = { rate: 16_000, samples: noise.subarray(1).map((x, i) => 0.2 * (x + 0.6 * noise[i] - 0.8)) };
    const means = (sound: Sound) => {
      const { data, rows } = mfcc(sound);
      return [0, 1, 2, 3].map((n) => data.reduce((sum, x, i) => (i % 13 === n ? sum + x / rows : sum), 0));
    };
    const [before, after] = [muffled, whisper(invertMfcc(mfcc(muffled)), 16_000, randomKey(1).random())].map(means);
    expect(after[0]).toBeCloseTo(before[0], 0);
    expect(before[1]).toBeLessThan(-15);
    for (const n of [1, 2, 3]) expect(Math.abs(after[n] - before[n])).toBeLessThan(3);
  });

  test("quiet ends are found", () => {
    const samples = new Float32Array(960).fill(0.01).fill(0.5, 320, 640);
    expect(audibleRange({ rate: 1000, samples }, 20)).toEqual([320, 640]);
    expect(audibleRange({ rate: 1000, samples }, 40)).toEqual([0, 960]);
  });
});

describe("files", () => {
  test("our own WAV reads back, whole and in part", async () => {
    const sound = sine(440, 8000);
    writeFileSync(at("-own 100%.wav"), encodeWav(sound));
    expect(distance(await readSound(at("-own 100%.wav")), sound)).toBeLessThan(2e-5);
    const part = await readSound(at("-own 100%.wav"), { start: 0.11, end: 0.2 });
    expect(part.samples).toHaveLength(720);
    expect(distance(part, { ...sound, samples: sound.samples.slice(880, 1600) })).toBeLessThan(2e-5);
  });

  test.each([2, 6, 11])("%i channels are read as their mean, at any rate", async (channels) => {
    const tone = ["0.6*sin(2*PI*500*t)", ...Array(channels - 1).fill("0")].join("|");
    const path = ffmpeg(`-f lavfi -i aevalsrc=${tone}:s=44100:d=0.5 -c:a pcm_s24le`, at(`${channels}.wav`));
    expect(await checkSound(path)).toMatchObject({ rate: 44_100, channels, duration: 0.5 });
    expect(distance(await readSound(path, { rate: 8000 }), sine(500, 8000, 0.5, 0.6 / channels))).toBeLessThan(1e-3);
  });

  test("a video gives its sound track and tags, or says that it has none", async () => {
    const picture = "-f lavfi -i color=s=16x16:d=1";
    const tags = "-metadata artist=Zoë -metadata lyrics=one\ntwo";
    const film = ffmpeg(`${picture} -f lavfi -i sine=1000:d=0.5 ${tags}`, at("film.mp4"));
    expect(loudest(await readSound(film, { rate: 8000 })).hertz).toBe(1000);
    expect((await checkSound(film)).tags).toMatchObject({ artist: "Zoë", lyrics: "one\ntwo" });
    await expect(readSound(ffmpeg(picture, at("mute.mp4")))).rejects.toThrow(/mute.mp4: it has no sound track/);
  });

  test.each(["wav", "flac", "mp3", "ogg", "opus", "m4a"])(
    "writes .%s from a stream, at an odd rate",
    async (extension) => {
      const path = at(`written.${extension}`);
      expect(await writeSound(path, [sine(500, 4000), sine(500, 4000)])).toMatchObject({ samples: 4000, duration: 1 });
      expect(loudest(await readSound(path, { rate: 8000 }))).toEqual({ hertz: 500, level: expect.closeTo(0.5, 1) });
    },
  );

  test("bad input is refused by name, and leaves nothing behind", async () => {
    const whole = readFileSync(ffmpeg("-f lavfi -i anoisesrc=d=3:r=8000", at("whole.flac")));
    writeFileSync(at("half.flac"), whole.subarray(0, whole.length >> 1));
    writeFileSync(at("notes.mp3"), "some notes\n");
    await expect(readSound(at("half.flac"))).rejects.toThrow(/half.flac: it is incomplete/);
    await expect(readSound(at("notes.mp3"))).rejects.toThrow(/notes.mp3: it is not sound/);
    await expect(readSound(at("whole.flac"), { start: 9 })).rejects.toThrow(/no sound after 9 s/);
    await expect(readSound(at("whole.flac"), { rate: 16 })).rejects.toThrow(/rate is 16/);
    await expect(writeSound(at("x.png"), sine(1, 8000))).rejects.toThrow(/x.png: .*\.wav/);
    await expect(writeSound(at("x.wav"), sine(Number.NaN, 8000))).rejects.toThrow(/not numbers/);
    expect(existsSync(at("x.wav"))).toBe(false);
    for await (const _ of streamSound(at("whole.flac"), { rate: 96_000 })) break;
    expect(childProcesses()).toEqual([]);
  });
});
