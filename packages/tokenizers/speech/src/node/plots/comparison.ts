import { type Frame, frameGrid } from "@reverie/media";
import { drawMatrix, drawSpectrogram, drawWaveform, type Sound } from "@reverie/media/sound";
import { columnsOf, type SpeechConfig } from "../../config.js";
import type { Observation } from "../observe.js";
import { codesOfBook } from "../scores.js";
import { distance, rowsOf } from "./space.js";

const WIDTH = 564;
const PANEL_HEIGHT = 120;

/** A window's features and their reconstruction, in the same colours. */
export function drawFeatures({ output }: SpeechConfig, { target, decoded }: Observation): Frame[] {
  const columns = columnsOf(output);
  const range = [target.reduce((a, b) => Math.min(a, b)), target.reduce((a, b) => Math.max(a, b))] as const;
  const size = { width: WIDTH, height: columns * Math.ceil(PANEL_HEIGHT / columns) };
  return [target, decoded].map((data) =>
    drawMatrix({ rows: data.length / columns, columns, data }, { ...size, range }),
  );
}

export const COMPARISON_TITLE =
  "One window: waveform, spectrogram, features, softmax of the distances to the codes, codes, reconstruction";

/** @param entries those of the first codebook, or none where there are too many to list */
export function drawComparison(
  config: SpeechConfig,
  sound: Sound,
  seen: Observation,
  entries: readonly Float32Array[],
): Frame {
  const codes = codesOfBook(seen, 0);
  const columns = Math.max(entries.length, 1 + Math.max(...codes));
  const softmax = rowsOf(seen.latents, config.latentWidth).flatMap((latent) => {
    const squares = entries.map((entry) => distance(latent, entry) ** 2);
    const least = Math.min(...squares);
    const weights = squares.map((square) => Math.exp(least - square));
    const total = weights.reduce((a, b) => a + b, 0);
    return weights.map((weight) => weight / total);
  });
  const chosen = new Float32Array(codes.length * columns);
  for (const [step, code] of codes.entries()) chosen[step * columns + code] = 1;
  const [features, decoded] = drawFeatures(config, seen);
  const size = { width: WIDTH, height: features.height };
  const overCodes = [...(entries.length > 0 ? [Float32Array.from(softmax)] : []), chosen];
  const panels = [
    drawWaveform(sound, size),
    drawSpectrogram(sound, size),
    features,
    ...overCodes.map((data) =>
      drawMatrix(
        { rows: codes.length, columns, data },
        { ...size, height: Math.max(size.height, Math.min(1024, columns)) },
      ),
    ),
    decoded,
  ];
  return frameGrid(panels, { columns: 1, gap: 4 });
}
