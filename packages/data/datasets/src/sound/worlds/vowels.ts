import type { Key, Random } from "@reverie/tensor";
import type { Interval } from "../types.js";
import type { SoundPlan } from "./plan.js";

/** The first three formants in hertz, near those of a man's American English, under their ARPAbet names. */
const FORMANTS: Readonly<Record<string, readonly number[]>> = {
  IY: [270, 2290, 3010],
  IH: [390, 1990, 2550],
  EH: [530, 1840, 2480],
  AE: [660, 1720, 2410],
  AA: [730, 1090, 2440],
  AO: [570, 840, 2410],
  UW: [300, 870, 2240],
  ER: [490, 1350, 1690],
};
const FOURTH_FORMANT = 3500;
const BANDWIDTHS = [70, 100, 140, 200];

/** Each speaker's pitch in hertz, and what a shorter vocal tract multiplies the formants by. */
const SPEAKERS: Readonly<Record<string, { readonly pitch: number; readonly tract: number }>> = {
  bass: { pitch: 95, tract: 0.95 },
  tenor: { pitch: 135, tract: 1.02 },
  alto: { pitch: 185, tract: 1.1 },
  soprano: { pitch: 245, tract: 1.18 },
};

/** Seconds in which the voice covers most of the way to its next target. */
const GLIDE = 0.012;
const HISS = 0.002;

interface Phone extends Interval {
  /** Where the voice heads: its loudness, its pitch, then the formants. */
  readonly targets: readonly number[];
}

function planPhones(random: Random, speaker: string, seconds: number): { words: Interval[]; phones: Phone[] } {
  const { pitch, tract } = SPEAKERS[speaker];
  const vowels = Object.keys(FORMANTS);
  const [words, phones]: [Interval[], Phone[]] = [[], []];
  let now = 0;
  const say = (text: string, length: number, targets: readonly number[]): void => {
    const end = Math.min(seconds, Number((now + length).toFixed(3)));
    if (end > now) phones.push({ start: now, end, text, targets });
    now = end;
  };
  while (now < seconds) {
    const [start, first] = [now, phones.length];
    for (let count = 2 + random.integer(3); count > 0; count--) {
      const vowel = vowels[random.integer(vowels.length)];
      const formants = [...FORMANTS[vowel], FOURTH_FORMANT].map((hertz) => hertz * tract * random.uniform(0.97, 1.03));
      say(`${vowel}1`, random.uniform(0.12, 0.3), [
        random.uniform(0.5, 1),
        pitch * random.uniform(0.88, 1.12),
        ...formants,
      ]);
    }
    const word = phones.slice(first).map(({ text }) => text.slice(0, -1).toLowerCase());
    const end = now;
    words.push({ start, end, text: word.join("-") });
    say("sil", random.uniform(0.06, 0.16), [0, ...phones[phones.length - 1].targets.slice(1)]);
    if (now > end) words.push({ start: end, end: now, text: "" });
  }
  return { words, phones };
}

/** A source and a filter: glottal pulses through one two-pole resonator for each formant, over a faint hiss. */
function speak(phones: readonly Phone[], random: Random, target: Float32Array, rate: number): void {
  const voice = Float64Array.from([0, ...phones[0].targets.slice(1)]);
  const radii = BANDWIDTHS.map((hertz) => Math.exp((-Math.PI * hertz) / rate));
  const [last, beforeLast] = [new Float64Array(radii.length), new Float64Array(radii.length)];
  const noise = random.fill(new Float32Array(target.length));
  const pull = 1 - Math.exp(-1 / (GLIDE * rate));
  let phase = 0;
  for (const { start, end, targets } of phones) {
    for (let i = Math.round(start * rate); i < Math.round(end * rate); i++) {
      for (let j = 0; j < voice.length; j++) voice[j] += pull * (targets[j] - voice[j]);
      const step = voice[1] / rate;
      phase = (phase + step) % 1;
      // A sawtooth whose jump is spread over two samples, which keeps it from aliasing.
      const edge = phase < step ? (1 - phase / step) ** 2 : phase > 1 - step ? -((1 - (1 - phase) / step) ** 2) : 0;
      let sample = voice[0] * (2 * phase - 1 + edge);
      for (let f = 0; f < radii.length && voice[2 + f] < 0.48 * rate; f++) {
        const [a, b] = [2 * radii[f] * Math.cos((2 * Math.PI * voice[2 + f]) / rate), -(radii[f] ** 2)];
        sample = (1 - a - b) * sample + a * last[f] + b * beforeLast[f];
        beforeLast[f] = last[f];
        last[f] = sample;
      }
      target[i] += sample + HISS * (2 * noise[i] - 1);
    }
  }
}

/** Words of two to four vowels, with pauses between them. Clips take the speakers in turn. */
export function planVowels(key: Key, index: number, seconds: number): SoundPlan {
  const speakers = Object.keys(SPEAKERS);
  const speaker = speakers[index % speakers.length];
  const { words, phones } = planPhones(key.random(), speaker, seconds);
  return {
    labels: { speaker, lyrics: words.flatMap(({ text }) => text || []).join(" ") },
    tiers: [
      { name: "words", intervals: words },
      { name: "phones", intervals: phones.map(({ start, end, text }) => ({ start, end, text })) },
    ],
    play: (target, rate) => speak(phones, key.fold("hiss").random(), target, rate),
  };
}
