import { InputError } from "@reverie/base";
import { type Shape, Tensor } from "@reverie/tensor";
import { Block, joinInBatch, joinInTime } from "./block.js";
import { sharesOf, tilesAlong } from "./tiles.js";
import type { Extent, TokenizerSpec } from "./tokenizer.js";

/** Frames with a longer side are tiled. */
const TILE_PIXELS = 256;
/** Small windows share a call, up to this many pixels. */
const CALL_PIXELS = 2 ** 18;

/** How video, codes or latents lie on the latent grid. */
export interface Form {
  readonly name: "video" | "codes" | "latents";
  /** C, M or D. */
  readonly channels: number;
  /** Its lengths for one position of the grid. */
  readonly scale: Extent;
}

/** One direction of a tokenizer. `run` is given whole windows, of frames no larger than a tile. */
export interface Pass {
  readonly spec: TokenizerSpec;
  readonly from: Form;
  readonly to: Form;
  /** Refuses a bad input. */
  check?(input: Block): void;
  run(input: Tensor): Tensor | Promise<Tensor>;
}

/** A tensor, or runs of frames that follow each other in time. */
export type Runs = Tensor | Iterable<Tensor> | AsyncIterable<Tensor>;

const scaled = ([t, h, w]: Extent, scale: Extent): Extent => [t * scale[0], h * scale[1], w * scale[2]];

function layoutOf({ name, channels }: Form, batch: number | string, extent: readonly (number | string)[]): string {
  const axes = name === "codes" ? [batch, ...extent, channels] : [batch, channels, ...extent];
  return `${name === "codes" ? "int32" : "float32"} [${axes.join(", ")}]`;
}

function describe(value: unknown): string {
  return value instanceof Tensor ? `${value.dtype} [${value.shape.join(", ")}]` : "no tensor";
}

function extentOf(form: Form, shape: Shape): Shape {
  return form.name === "codes" ? shape.slice(1, 4) : shape.slice(2, 5);
}

async function readInput({ from, check }: Pass, x: Tensor): Promise<Block> {
  const isFilled = x instanceof Tensor && x.rank === 5 && x.size > 0;
  if (!isFilled || describe(x) !== layoutOf(from, x.shape[0], extentOf(from, x.shape))) {
    const layout = layoutOf(from, "batch", ["frames", "height", "width"]);
    throw new InputError(`the tokenizer takes ${from.name} as ${layout}, but got ${describe(x)}`);
  }
  const block = await Block.of(x);
  check?.(block);
  return block;
}

/** Calls the tokenizer, and holds it to its spec. */
async function call(pass: Pass, input: Block, grid: Extent): Promise<Block> {
  const output = await pass.run(input.toTensor());
  const promised = layoutOf(pass.to, input.batch, scaled(grid, pass.to.scale));
  if (describe(output) !== promised) {
    const cause = `the tokenizer gave ${describe(output)} where its spec promises ${pass.to.name} as ${promised}`;
    throw new InputError(`${cause}; correct the one or the other`);
  }
  return Block.of(output);
}

async function inTiles(pass: Pass, input: Block): Promise<Block> {
  const { spec, from, to } = pass;
  const [t, h, w] = input.extent.map((length, axis) => length / from.scale[axis]);
  const rows = tilesAlong(h, Math.floor(TILE_PIXELS / spec.stride[1]));
  const columns = tilesAlong(w, Math.floor(TILE_PIXELS / spec.stride[2]));
  if (rows.length * columns.length === 1) return call(pass, input, [t, h, w]);

  const extent = scaled([t, h, w], to.scale);
  const size = input.batch * to.channels * extent[0] * extent[1] * extent[2];
  const mix = to.name !== "codes";
  const whole = new Block(mix ? new Float32Array(size) : new Int32Array(size), input.batch, to.channels, extent);
  for (const row of rows) {
    for (const column of columns) {
      const [origin, grid]: Extent[] = [
        [0, row.start, column.start],
        [t, row.length, column.length],
      ];
      const part = await call(pass, input.cut(scaled(origin, from.scale), scaled(grid, from.scale)), grid);
      const [rowShares, columnShares] = [sharesOf(row, to.scale[1], mix), sharesOf(column, to.scale[2], mix)];
      whole.accumulate(part, scaled(origin, to.scale), rowShares, columnShares);
    }
  }
  return whole;
}

/** Runs `count` windows from `start` on as one batch. The last is filled up by repeating its final frame. */
async function inWindows(pass: Pass, input: Block, start: number, count: number, length: number): Promise<Block> {
  const { batch, extent } = input;
  const numbers = Array.from({ length: count }, (_, i) => i);
  const windows = numbers.map((i) => input.cut([start + i * length, 0, 0], [length, extent[1], extent[2]]));
  const output = await inTiles(pass, joinInBatch(windows));
  return joinInTime(numbers.map((i) => output.clips(i * batch, (i + 1) * batch)));
}

/** How many windows of `input` share a call: a power of two, so that a tokenizer compiles for few batch sizes. */
function windowsPerCall({ spec, from }: Pass, { batch, extent }: Block, available: number): number {
  const [height, width] = [1, 2].map((axis) => (extent[axis] / from.scale[axis]) * spec.stride[axis]);
  const fitting = Math.max(1, CALL_PIXELS / (batch * spec.window * height * width));
  return 2 ** Math.floor(Math.log2(Math.min(available, fitting)));
}

/** Applies a pass to input of any length, window by window. No window sees another. */
export async function* streamPass(pass: Pass, runs: Runs): AsyncGenerator<Block> {
  const length = (pass.spec.window / pass.spec.stride[0]) * pass.from.scale[0];
  let waiting: Block | undefined;
  for await (const run of runs instanceof Tensor ? [runs] : runs) {
    const block = await readInput(pass, run);
    const [, height, width] = block.extent;
    if (waiting && (waiting.batch !== block.batch || waiting.extent[1] !== height || waiting.extent[2] !== width)) {
      throw new InputError(`${describe(run)} differs from the ${pass.from.name} before it; bring all to one size`);
    }
    const input = waiting?.extent[0] ? joinInTime([waiting, block]) : block;
    let [start, left] = [0, input.extent[0]];
    while (left >= length) {
      const count = windowsPerCall(pass, input, left / length);
      yield await inWindows(pass, input, start, count, length);
      start += count * length;
      left -= count * length;
    }
    waiting = input.cut([start, 0, 0], [left, height, width]);
  }
  if (!waiting) throw new InputError(`the tokenizer was given no ${pass.from.name}; give at least one frame`);
  if (waiting.extent[0] > 0) yield await inWindows(pass, waiting, 0, 1, length);
}
