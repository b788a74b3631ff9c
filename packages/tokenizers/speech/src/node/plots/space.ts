import type { SoundDataset, Split } from "@reverie/datasets";
import type { Frame } from "@reverie/media";
import { randomKey, tensor } from "@reverie/tensor";
import { type Plot, SERIES_COLOURS, type Series } from "@reverie/train";
import { UMAP } from "umap-js";
import type { SpeechVqVae } from "../../speech.js";
import type { Observer } from "../observe.js";
import { codesOfBook } from "../scores.js";

const WINDOWS = 24;
/** Of a larger codebook, no entry is drawn. */
const MOST_ENTRIES = 1024;
const BINS = 30;
const FRAME_SIDE = 320;

/** Some of the encoder's vectors, beside the first codebook. */
export interface Space {
  readonly frames: readonly { readonly vector: Float32Array; readonly code: number; readonly speaker?: string }[];
  readonly entries: readonly Float32Array[];
}

type Place = readonly [number, number];

export function rowsOf(values: Float32Array, width: number): Float32Array[] {
  return Array.from({ length: values.length / width }, (_, i) => values.subarray(i * width, (i + 1) * width));
}

export const distance = (a: Float32Array, b: Float32Array): number =>
  Math.sqrt(a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0));

/** Each entry of the first codebook, together with the mean of every other codebook. */
async function entriesOf({ network: { quantizer } }: SpeechVqVae): Promise<Float32Array[]> {
  const { size, codebooks, width } = quantizer.spec;
  if (size > MOST_ENTRIES) return [];
  // Row k of the first half has code k in the first codebook alone, and of the second half in all the others.
  const codes = new Int32Array(2 * size * codebooks).map((_, i) => {
    const row = Math.floor(i / codebooks);
    return row < size === (i % codebooks === 0) ? row % size : 0;
  });
  const [first, others] = quantizer.decode(tensor(codes, [2, size, codebooks])).split(2, 0);
  return rowsOf(
    await first
      .add(others.mean(1, { keepDims: true }))
      .sub(others.slice(1, 0, 1))
      .floats(),
    width,
  );
}

export async function sampleSpace(
  model: SpeechVqVae,
  observer: Observer,
  data: SoundDataset,
  split: Split,
): Promise<Space> {
  const frames = await observer.observe(data.windows(split, { samples: observer.samples, limit: WINDOWS }), (seen) => {
    const [codes, { speaker }] = [codesOfBook(seen, 0), seen];
    const all = rowsOf(seen.latents, model.config.latentWidth).map((vector, step) => ({
      vector,
      code: codes[step],
      speaker,
    }));
    // Neighbouring steps are near copies, which would be each other's only neighbours in a map.
    return all.filter((_, step) => step % 2 === 0);
  });
  return { frames: frames.flat(), entries: await entriesOf(model) };
}

/** The frames and then the entries in a plane, by UMAP (McInnes et al., 2018) unless they lie in one already. */
function flatten({ frames, entries }: Space, neighbours: number): Place[] {
  const vectors = [...frames.map(({ vector }) => vector), ...entries].map((vector) => [...vector]);
  const random = randomKey(0).random();
  const isFlat = vectors[0].length <= 2 || vectors.length <= neighbours;
  const umap = new UMAP({ nNeighbors: neighbours, minDist: 0, nEpochs: 200, random: () => random.uniform() });
  return (isFlat ? vectors : umap.fit(vectors)).map(([x, y = 0]) => [x, y]);
}

/** One map, coloured in two ways. */
export function plotMaps(space: Space, neighbours: number): Record<"speaker" | "code", Plot> {
  const places = flatten(space, neighbours);
  const entries: Series = { name: "entries", style: "crosses", points: places.slice(space.frames.length) };
  const coloured = (by: "speaker" | "code"): Plot => {
    const names = space.frames.map((frame) => String(frame[by] ?? "unnamed"));
    const groups = [...new Set(names)].map(
      (name): Series => ({ name, style: "dots", points: places.filter((_, i) => names[i] === name) }),
    );
    const method = space.frames[0].vector.length > 2 ? `, UMAP with ${neighbours} neighbours` : "";
    return { title: `Frames by ${by}${method}`, log: false, series: [...groups, entries] };
  };
  return { speaker: coloured("speaker"), code: coloured("code") };
}

/** The map as pixels, for an animation: frames in their code's colour, and the entries in black. */
export function drawMapFrame(space: Space): Frame {
  const places = flatten(space, 10);
  const [xs, ys] = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => Math.round(4 + ((value - low) / (high - low || 1)) * (FRAME_SIDE - 12)));
  });
  const data = new Uint8Array(3 * FRAME_SIDE ** 2).fill(255);
  for (const [i, x] of xs.entries()) {
    const code = space.frames.at(i)?.code;
    const colour =
      code === undefined ? [0, 0, 0] : Buffer.from(SERIES_COLOURS[code % SERIES_COLOURS.length].slice(1), "hex");
    for (let dot = 0; dot < 16; dot++) data.set(colour, 3 * ((ys[i] + (dot >> 2)) * FRAME_SIDE + x + (dot & 3)));
  }
  return { width: FRAME_SIDE, height: FRAME_SIDE, data };
}

/** Histograms of the distances among frames, among entries, and between the two. */
export function plotDistances({ frames, entries }: Space): Plot {
  const vectors = frames.map(({ vector }) => vector);
  const within = (all: readonly Float32Array[]): number[] =>
    all.flatMap((a, i) => all.slice(0, i).map((b) => distance(a, b)));
  const groups = Object.entries({
    "frame to frame": within(vectors),
    "code to code": within(entries),
    "frame to code": vectors.flatMap((a) => entries.map((b) => distance(a, b))),
  });
  const step = (groups.flatMap(([, values]) => values).reduce((a, b) => Math.max(a, b), 0) || 1) / BINS;
  const series = groups.map(([name, values]): Series => {
    const shares = new Float64Array(BINS);
    for (const value of values) shares[Math.min(BINS - 1, Math.floor(value / step))] += 1 / values.length;
    return { name, points: Array.from(shares, (share, bin) => [(bin + 0.5) * step, share]) };
  });
  return { title: "Share of pairs at each distance", xLabel: "distance", log: false, series };
}
