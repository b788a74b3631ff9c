// Reads the notes of a single voice from its sound alone. It knows nothing of scales, or of where notes may start.
import { type Sound, stft } from "@reverie/media/sound";

const WINDOW_SECONDS = 0.064;
const HOP_SECONDS = 0.01;
const SHORTEST_NOTE = 0.08;
const LOWEST_HERTZ = 60;
/** A frame has a pitch if its strongest partial is this loud, and holds this share of its power. */
const QUIETEST = 0.01;
const LEAST_SHARE = 0.25;

export interface Note {
  /** The nearest MIDI number. */
  readonly pitch: number;
  readonly seconds: number;
}

function pitchOf(magnitudes: Float32Array, hertzEach: number): number | undefined {
  let peak = Math.max(2, Math.ceil(LOWEST_HERTZ / hertzEach));
  for (let bin = peak; bin < magnitudes.length - 2; bin++) if (magnitudes[bin] > magnitudes[peak]) peak = bin;
  const power = (bins: Float32Array): number => bins.reduce((sum, x) => sum + x * x, 0);
  if (magnitudes[peak] < QUIETEST || power(magnitudes.subarray(peak - 2, peak + 3)) < LEAST_SHARE * power(magnitudes)) {
    return undefined;
  }
  // The top of the parabola through three log magnitudes lies between the bins.
  const [left, middle, right] = magnitudes.subarray(peak - 1, peak + 2).map((x) => Math.log(x + 1e-12));
  const hertz = (peak + (0.5 * (left - right)) / (left - 2 * middle + right)) * hertzEach;
  return Math.round(69 + 12 * Math.log2(hertz / 440));
}

/** A note is 80 ms or more in which the strongest partial stays nearest to one semitone. */
export function readNotes({ rate, samples }: Sound): Note[] {
  const size = 2 ** Math.round(Math.log2(WINDOW_SECONDS * rate));
  const { rows, columns, data } = stft(samples, { size, hop: HOP_SECONDS * rate });
  const runs: { pitch?: number; frames: number }[] = [];
  for (let row = 0; row < rows; row++) {
    const [pitch, last] = [pitchOf(data.subarray(row * columns, (row + 1) * columns), rate / size), runs.at(-1)];
    if (last && last.pitch === pitch) last.frames++;
    else runs.push({ pitch, frames: 1 });
  }
  return runs.flatMap(({ pitch, frames }) =>
    pitch !== undefined && frames >= Math.round(SHORTEST_NOTE / HOP_SECONDS)
      ? { pitch, seconds: frames * HOP_SECONDS }
      : [],
  );
}
