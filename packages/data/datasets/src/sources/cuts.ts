import type { Frame } from "@reverie/media";

const GRID = 16;
const TAPS = 4;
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
  #previous?: Float32Array;

  add(frame: Frame): void {
    const cells = coarsen(frame);
    const previous = this.#previous ?? cells;
    const change = cells.reduce((sum, value, i) => sum + Math.abs(value - previous[i]), 0) / cells.length;
    if (change > LEAST_CHANGE && correlation(previous, cells) < MOST_CORRELATION) {
      this.#suspects.push(this.#changes.length);
    }
    this.#changes.push(change);
    this.#previous = cells;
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

/** [3, GRID, GRID], from a few pixels of each cell. */
function coarsen({ width, height, data }: Frame): Float32Array {
  const cells = new Float32Array(3 * GRID * GRID);
  const side = GRID * TAPS;
  for (let y = 0; y < side; y++) {
    const row = Math.floor(((y + 0.5) * height) / side) * width;
    for (let x = 0; x < side; x++) {
      const pixel = 3 * (row + Math.floor(((x + 0.5) * width) / side));
      const cell = Math.floor(y / TAPS) * GRID + Math.floor(x / TAPS);
      for (let channel = 0; channel < 3; channel++)
        cells[channel * GRID * GRID + cell] += data[pixel + channel] / TAPS ** 2;
    }
  }
  return cells;
}

function correlation(a: Float32Array, b: Float32Array): number {
  const [x, y] = [a, b].map((values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  });
  const dot = (u: Float32Array, v: Float32Array): number => u.reduce((sum, value, i) => sum + value * v[i], 0);
  return dot(x, y) / (Math.sqrt(dot(x, x) * dot(y, y)) || 1);
}
