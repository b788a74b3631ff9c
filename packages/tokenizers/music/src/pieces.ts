// Runs a convolutional codec over sound of any length in bounded memory, with the result that one pass would give.
import { InputError, type TaskOptions } from "@reverie/base";
import { type Tensor, tensor } from "@reverie/tensor";

const PIECE_SAMPLES = 2 ** 17;

export interface Geometry {
  /** Samples in a frame. */
  readonly hop: number;
  /** The frames on either side that can change a frame's result. */
  readonly reach: number;
  /** Codes in a frame. */
  readonly codebooks: number;
}

/** In frames: a network sees [from, from + length), and its results for [keepFrom, keepTo) are those of a whole pass. */
export interface Piece {
  readonly from: number;
  readonly length: number;
  readonly keepFrom: number;
  readonly keepTo: number;
}

/** Covers `frames` with overlapping pieces of one length, which is all of them or more than twice the `reach`. */
export function* piecesOf(frames: number, length: number, reach: number): Generator<Piece> {
  for (let keepFrom = 0; keepFrom < frames; ) {
    const from = Math.max(0, Math.min(keepFrom - reach, frames - length));
    const keepTo = from + length === frames ? frames : from + length - reach;
    yield { from, length, keepFrom, keepTo };
    keepFrom = keepTo;
  }
}

async function inPieces<Values extends Float32Array | Int32Array>(
  output: Values,
  { frames, hop, reach, task }: Geometry & { readonly frames: number; readonly task: string },
  run: (from: number, length: number) => Promise<Values>,
  { signal, onProgress }: TaskOptions,
): Promise<Values> {
  const size = output.length / frames;
  const wanted = Math.max(Math.ceil(PIECE_SAMPLES / hop), 4 * reach);
  for (const { from, length, keepFrom, keepTo } of piecesOf(frames, Math.min(frames, wanted + 2 * reach), reach)) {
    signal?.throwIfAborted();
    output.set((await run(from, length)).subarray((keepFrom - from) * size, (keepTo - from) * size), keepFrom * size);
    onProgress?.({ task, done: keepTo, total: frames });
  }
  return output;
}

/** samples -> codes [frames · M], by `encode` on [1, samples]. Silence fills up the last frame. */
export async function encodeInPieces(
  samples: Float32Array,
  geometry: Geometry,
  encode: (sound: Tensor) => Promise<Tensor>,
  options: TaskOptions,
): Promise<Int32Array> {
  if (samples.length === 0) throw new InputError("the sound has no samples; give a longer one");
  if (!samples.every(Number.isFinite))
    throw new InputError("the sound holds samples that are not numbers; export it again");
  const { hop, codebooks } = geometry;
  const frames = Math.ceil(samples.length / hop);
  const run = async (from: number, length: number): Promise<Int32Array> => {
    const piece = new Float32Array(length * hop);
    piece.set(samples.subarray(from * hop, (from + length) * hop));
    return (await encode(tensor(piece, [1, piece.length]))).ints();
  };
  return inPieces<Int32Array>(
    new Int32Array(frames * codebooks),
    { ...geometry, frames, task: "encoding" },
    run,
    options,
  );
}

/** codes [frames · M] -> samples, by `decode` on [1, frames, M]. */
export async function decodeInPieces(
  codes: Int32Array,
  geometry: Geometry,
  decode: (codes: Tensor) => Promise<Tensor>,
  options: TaskOptions,
): Promise<Float32Array> {
  const { hop, codebooks } = geometry;
  const frames = codes.length / codebooks;
  if (!Number.isInteger(frames) || frames === 0) {
    throw new InputError(`codes: got ${codes.length}; give ${codebooks} for each of one or more frames`);
  }
  const run = async (from: number, length: number): Promise<Float32Array> => {
    const piece = codes.slice(from * codebooks, (from + length) * codebooks);
    return (await decode(tensor(piece, [1, length, codebooks]))).floats();
  };
  return inPieces<Float32Array>(
    new Float32Array(frames * hop),
    { ...geometry, frames, task: "decoding" },
    run,
    options,
  );
}
