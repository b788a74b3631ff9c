import type { Key } from "@reverie/tensor";
import type { Interval } from "../types.js";
import type { SoundPlan } from "./plan.js";

/** Each genre's five notes, in semitones above C. Two genres share at most two. */
export const TUNE_SCALES: Readonly<Record<string, readonly number[]>> = {
  major: [0, 2, 4, 7, 9],
  minor: [0, 3, 5, 7, 10],
  black: [1, 3, 6, 8, 10],
  eastern: [1, 2, 6, 7, 11],
};

/** Each artist's harmonics, of which the first is always the strongest, and how fast a note dies away, per second. */
const TIMBRES: Readonly<Record<string, { readonly harmonics: readonly number[]; readonly decay: number }>> = {
  flute: { harmonics: [1, 0.08], decay: 0 },
  organ: { harmonics: [1, 0.7, 0, 0.4], decay: 0 },
  reed: { harmonics: [1, 0, 0.6, 0, 0.3, 0, 0.15], decay: 0 },
  harp: { harmonics: [1, 0.45, 0.3, 0.2, 0.1], decay: 4 },
};

const ARTISTS = Object.keys(TIMBRES);

/** The lyrics name the degree of each note, and so say nothing of the scale. */
const SYLLABLES = ["do", "re", "mi", "fa", "so"];
const MIDDLE_C = 60;
const BEAT_SECONDS = 0.25;
const FADE_SECONDS = 0.02;

/** One voice in the octave above middle C. Clips take the genres in turn, and then the artists. */
export function planTune(key: Key, index: number, seconds: number): SoundPlan {
  const genres = Object.keys(TUNE_SCALES);
  const genre = genres[index % genres.length];
  const artist = ARTISTS[Math.floor(index / genres.length) % ARTISTS.length];
  const random = key.random();
  const notes: (Interval & { readonly pitch: number })[] = [];
  for (let start = 0, degree = random.integer(SYLLABLES.length); start < seconds; ) {
    const end = Math.min(seconds, start + BEAT_SECONDS * (random.uniform() < 0.25 ? 2 : 1));
    notes.push({ start, end, text: SYLLABLES[degree], pitch: MIDDLE_C + TUNE_SCALES[genre][degree] });
    // No note repeats, so each can be told from the one before by its pitch alone.
    [start, degree] = [end, (degree + 1 + random.integer(SYLLABLES.length - 1)) % SYLLABLES.length];
  }
  return {
    labels: { genre, artist, lyrics: notes.map(({ text }) => text).join(" ") },
    tiers: [
      { name: "words", intervals: notes.map(({ start, end, text }) => ({ start, end, text })) },
      { name: "notes", intervals: notes.map(({ start, end, pitch }) => ({ start, end, text: String(pitch) })) },
    ],
    play(target, rate) {
      const { harmonics, decay } = TIMBRES[artist];
      for (const { start, end, pitch } of notes) {
        const hertz = 440 * 2 ** ((pitch - 69) / 12);
        const audible = harmonics.slice(0, Math.floor(rate / 2 / hertz));
        const note = target.subarray(Math.round(start * rate), Math.round(end * rate));
        for (let i = 0; i < note.length; i++) {
          const time = i / rate;
          const level = Math.min(1, time / FADE_SECONDS, (end - start - time) / FADE_SECONDS) * Math.exp(-decay * time);
          for (let n = 0; n < audible.length; n++) {
            note[i] += level * audible[n] * Math.sin(2 * Math.PI * (n + 1) * hertz * time);
          }
        }
      }
    },
  };
}
