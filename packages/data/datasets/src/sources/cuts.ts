import type { Frame, Size } from "@reverie/media";

const GRID = 16;
const TAPS = 3;
/** The mean change of a cell's colour, out of 255, below which nothing is a cut. */
const LEAST_CHANGE = 18;
/** How many times the change of the frames around it a cut must have. Fast motion lasts, and a cut does not. */
const SPIKE = 2.5;
const NEIGHBOURS = 2;
/** A change of exposure keeps the picture's pattern, and a cut does not. */
const MOST_CORRELATION = 0.8;

/** Finds hard cuts in a stream of frames, from a coarse grid of their colours. */
export class CutFinder {
  /** Into each frame from the one before. */
  readonly #changes: number[] = [];
  readonly #suspects: number[] = [];
  /** The cells of the even frames and of the odd ones. */
  readonly #cells = [0, 1].map(() => new Float32Array(GRID * GRID * 3));
  #taps?: Int32Array;

  add(frame: Frame): void {
    const number = this.#changes.length;
    const [cells, previous] = [this.#cells[number % 2], this.#cells[1 - (number % 2)]];
    this.#taps ??= tapsOf(frame);
    const change = coarsen(frame.data, this.#taps, cells, previous);
    if (number > 0 && change > LEAST_CHANGE && correlation(previous, cells) < MOST_CORRELATION)
      this.#suspects.push(number);
    this.#changes.push(change);
  }

  /** The frames that begin a new scene. */
  cuts(): number[] {
    const changes = this.#changes;
    return this.#suspects.filter((frame) => {
      const before = changes.slice(Math.max(1, frame - NEIGHBOURS), frame);
      const around = [...before, ...changes.slice(frame + 1, frame + 1 + NEIGHBOURS)];
      const mean = around.reduce((sum, change) => sum + change, 0) / around.length;
      return changes[frame] > SPIKE * mean;
    });
  }
}

/** Where a frame's bytes are sampled: TAPS² pixels for each cell in turn. */
function tapsOf({ width, height }: Size): Int32Array {
  const along = (length: number, cell: number, tap: number): number =>
    Math.floor(((cell + (tap + 0.5) / TAPS) * length) / GRID);
  return new Int32Array((GRID * TAPS) ** 2).map((_, i) => {
    const [cell, tap] = [Math.floor(i / TAPS ** 2), i % TAPS ** 2];
    const row = along(height, Math.floor(cell / GRID), Math.floor(tap / TAPS));
    return 3 * (row * width + along(width, cell % GRID, tap % TAPS));
  });
}

/** Fills `cells` [GRID, GRID, 3] with mean colours, and returns how far they are from `previous` on average. */
function coarsen(pixels: Uint8Array, taps: Int32Array, cells: Float32Array, previous: Float32Array): number {
  const count = TAPS * TAPS;
  let change = 0;
  for (let cell = 0, i = 0; cell < GRID * GRID; cell++) {
    for (let channel = 0; channel < 3; channel++, i++) {
      let sum = 0;
      for (let tap = cell * count; tap < (cell + 1) * count; tap++) sum += pixels[taps[tap] + channel];
      cells[i] = sum / count;
      change += Math.abs(cells[i] - previous[i]);
    }
  }
  return change / cells.length;
}

function correlation(a: Float32Array, b: Float32Array): number {
  const [x, y] = [a, b].map((values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  });
  const dot = (u: Float32Array, v: Float32Array): number => u.reduce((sum, value, i) => sum + value * v[i], 0);
  return dot(x, y) / (Math.sqrt(dot(x, x) * dot(y, y)) || 1);
}
