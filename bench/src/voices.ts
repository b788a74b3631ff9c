// Whether voice conversion works: each speaker of held-out vowels is decoded as each other, and judged by pitch.
// node bench/dist/voices.js MODEL
import { quantile } from "@reverie/base";
import { openSounds } from "@reverie/datasets";
import type { Sound } from "@reverie/media/sound";
import { SpeechVqVae } from "@reverie/speech";
import { configureRuntime } from "@reverie/tensor";

const HERTZ = { lowest: 70, highest: 320 };
/** Below this correlation with itself a period later, a frame has no pitch. */
const VOICED = 0.5;

/** The median over frames of 50 ms, by the first period that correlates nearly as well as the best. */
function pitchOf({ rate, samples }: Sound): number {
  const [length, shortest, longest] = [rate / 20, Math.floor(rate / HERTZ.highest), Math.ceil(rate / HERTZ.lowest)];
  const pitches: number[] = [];
  for (let start = 0; start + length + longest <= samples.length; start += length / 2) {
    const dot = (a: number, b: number): number =>
      samples.subarray(start + a, start + a + length).reduce((sum, x, i) => sum + x * samples[start + b + i], 0);
    const scores = Array.from({ length: longest - shortest }, (_, i) => shortest + i).map(
      (lag) => dot(0, lag) / Math.sqrt(dot(0, 0) * dot(lag, lag)),
    );
    const best = Math.max(...scores);
    if (best > VOICED) pitches.push(rate / (shortest + scores.findIndex((score) => score > 0.9 * best)));
  }
  return pitches.length > 0 ? quantile(pitches, 0.5) : Number.NaN;
}

configureRuntime({ threads: 1 });
const model = await SpeechVqVae.load(process.argv[2]);
const { rate, speakers } = model;
const { test } = (await openSounds("synth:vowels", { rate })).splits;
const voices = speakers.map((speaker) => {
  const clip = test.find(({ labels }) => labels.speaker === speaker);
  if (!clip) throw new Error(`${speaker} is no speaker of synth:vowels; name a model that was trained on it`);
  return {
    speaker,
    second: { rate, samples: clip.read(0, rate) },
    hertz: pitchOf({ rate, samples: clip.read(0, clip.samples) }),
  };
});
const nearest = (hertz: number): string | undefined =>
  voices.toSorted((a, b) => Math.abs(Math.log(a.hertz / hertz)) - Math.abs(Math.log(b.hertz / hertz))).at(0)?.speaker;

let [pairs, converted, unchanged] = [0, 0, 0];
const began = performance.now();
for (const from of voices) {
  const codes = await model.encode(from.second);
  for (const to of voices.filter((voice) => voice !== from)) {
    const hertz = pitchOf(await model.decode(codes, { speaker: to.speaker }));
    const heard = Number.isNaN(hertz) ? "no pitch" : nearest(hertz);
    console.log(JSON.stringify({ from: from.speaker, to: to.speaker, hertz: Math.round(hertz), heard }));
    pairs++;
    converted += Number(heard === to.speaker);
    unchanged += Number(nearest(pitchOf(from.second)) === to.speaker);
  }
}
const samplesPerSecond = Math.round((1000 * pairs * rate) / (performance.now() - began));
console.log(JSON.stringify({ pairs, converted, unchanged, samplesPerSecond }));
await model.dispose();
