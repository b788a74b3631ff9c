import { InputError, type TaskOptions } from "@reverie/base";
import {
  type FootageOptions,
  type Frame,
  type Point,
  parseFootage,
  planFootage,
  probeMedia,
  readFrames,
} from "@reverie/media";
import { isInside, requireInside, requireSameSize } from "../../prompts/frames.js";
import type { Zwm } from "../../zwm.js";

/** Opens the model. It is called only once the input is known to be good, since that may take minutes. */
export type LoadModel = () => Promise<Zwm>;

export interface InputOptions extends Pick<FootageOptions, "start" | "end" | "fps" | "crop">, TaskOptions {
  /** An image, a video, a folder of frames, or a dataset, which gives its first test clip. */
  readonly from: string;
}

export interface PairOptions extends InputOptions {
  /** The second frame. Without it, that is `gap` frames into `from`. */
  readonly to?: string;
  readonly gap?: number;
}

const DEFAULT_GAP = 3;

/** `options`, with the gap that `readPairs` leaves between its frames, which the rotary variant must be told. */
export function withGap<Options extends PairOptions>(options: Options): Options {
  return options.to === undefined ? { ...options, gap: options.gap ?? DEFAULT_GAP } : options;
}

export interface Input {
  /** An estimate. */
  readonly length: number;
  readonly fps: number;
  frames(): AsyncIterable<Frame>;
}

export async function openInput({ from, start, end, fps, crop, signal, onNote }: InputOptions): Promise<Input> {
  const options = { start, end, fps, crop, signal, onNote };
  if (!/^synth:|\.(h5|hdf5?)$/i.test(from)) {
    const plan = planFootage(await probeMedia(from, options), options);
    return { length: plan.frames, fps: plan.fps, frames: () => readFrames(from, options) };
  }
  const dataset = await (await import("@reverie/datasets")).openDataset(from, options);
  try {
    const frames: Frame[] = [];
    for await (const frame of dataset.frames(dataset.clips("test").at(0) ?? dataset.clips("train")[0]))
      frames.push(frame);
    return {
      length: frames.length,
      fps: dataset.fps,
      async *frames() {
        yield* frames;
      },
    };
  } finally {
    await dataset.dispose();
  }
}

export async function readFirst(options: InputOptions): Promise<Frame> {
  for await (const frame of (await openInput(options)).frames()) return frame;
  throw new InputError(`${options.from}: gives no frame; start earlier`);
}

/** The one pair that `to` completes, or up to `count` pairs spread over `from`. */
export async function readPairs(options: PairOptions, count = 1): Promise<[Frame, Frame][]> {
  const { from, to, gap = DEFAULT_GAP } = options;
  if (to !== undefined) {
    const pair: [Frame, Frame] = [await readFirst(options), await readFirst({ ...options, from: to })];
    requireSameSize(...pair);
    return [pair];
  }
  const input = await openInput(options);
  const stride = Math.max(1, Math.floor((input.length - gap) / count));
  const [firsts, pairs]: [Frame[], [Frame, Frame][]] = [[], []];
  let time = 0;
  for await (const frame of input.frames()) {
    if (time % stride === 0) firsts.push(frame);
    if (time >= gap && (time - gap) % stride === 0) pairs.push([firsts[pairs.length], frame]);
    if (pairs.length === count) break;
    time++;
  }
  if (pairs.length > 0) return pairs;
  throw new InputError(`${from}: has no frame ${gap} after its first; name the second frame with --to, or lower --gap`);
}

/** Users give and get points in pixels of the whole input, whatever part of it `crop` keeps. */
export function intoCrop(point: Point, frame: Frame, { crop }: InputOptions): Point {
  const box = parseFootage({ crop }).crop;
  if (!box) requireInside([point], frame);
  const moved = { x: point.x - (box?.x ?? 0), y: point.y - (box?.y ?? 0) };
  if (isInside(moved, frame)) return moved;
  throw new InputError(`the point ${point.x},${point.y} is outside the crop; move it, or widen the crop`);
}

export function outOfCrop<P extends Point>(point: P, { crop }: InputOptions): P {
  const box = parseFootage({ crop }).crop;
  return { ...point, x: point.x + (box?.x ?? 0), y: point.y + (box?.y ?? 0) };
}
