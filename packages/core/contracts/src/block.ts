import { type Shape, type Tensor, tensor } from "@reverie/tensor";
import type { Extent } from "./tokenizer.js";

type Values = Float32Array | Int32Array;

/**
 * Video, latents or codes on the host, all seen as [outer, time, height, width, inner]. Cutting them here saves
 * compiling a graph for every length of video.
 */
export class Block {
  readonly values: Values;
  readonly batch: number;
  /** C, D or M. */
  readonly channels: number;
  readonly extent: Extent;

  constructor(values: Values, batch: number, channels: number, extent: Extent) {
    this.values = values;
    this.batch = batch;
    this.channels = channels;
    this.extent = extent;
  }

  /** Of floats [B, C, T, H, W], or of int32 codes [B, t, h, w, M]. */
  static async of(x: Tensor): Promise<Block> {
    const [batch, a, b, c, d] = x.shape;
    if (x.dtype === "int32") return new Block(await x.ints(), batch, d, [a, b, c]);
    return new Block(await x.floats(), batch, a, [b, c, d]);
  }

  get isCodes(): boolean {
    return this.values instanceof Int32Array;
  }

  get shape(): Shape {
    return this.isCodes ? [this.batch, ...this.extent, this.channels] : [this.batch, this.channels, ...this.extent];
  }

  toTensor(): Tensor {
    return tensor(this.values, this.shape);
  }

  /** Zeros of the same kind. */
  blank(extent: Extent, batch: number = this.batch): Block {
    const size = batch * this.channels * extent[0] * extent[1] * extent[2];
    return new Block(this.isCodes ? new Int32Array(size) : new Float32Array(size), batch, this.channels, extent);
  }

  /** The clips from `start` up to `end`, sharing this block's values. */
  clips(start: number, end: number): Block {
    const size = this.values.length / this.batch;
    return new Block(this.values.subarray(start * size, end * size), end - start, this.channels, this.extent);
  }

  /** A copy of a part. Past the last frame, that frame repeats. */
  cut(origin: Extent, extent: Extent): Block {
    const part = this.blank(extent);
    this.#eachRow(part, origin, (here, there, length) =>
      part.values.set(this.values.subarray(here, here + length), there),
    );
    return part;
  }

  paste(part: Block, origin: Extent): void {
    this.#eachRow(part, origin, (here, there, length) =>
      this.values.set(part.values.subarray(there, there + length), here),
    );
  }

  /** Adds `part`, each position multiplied by the weights of its row and its column. */
  accumulate(part: Block, origin: Extent, rowWeights: readonly number[], columnWeights: readonly number[]): void {
    const inner = this.isCodes ? this.channels : 1;
    this.#eachRow(part, origin, (here, there, length, row) => {
      for (let i = 0; i < length; i++) {
        this.values[here + i] += part.values[there + i] * rowWeights[row] * columnWeights[Math.floor(i / inner)];
      }
    });
  }

  /** Visits each row of `part`, with where it starts in this block and in `part`. */
  #eachRow(
    part: Block,
    origin: Extent,
    visit: (here: number, there: number, length: number, row: number) => void,
  ): void {
    const [frames, height, width] = this.extent;
    const inner = this.isCodes ? this.channels : 1;
    const length = part.extent[2] * inner;
    let there = 0;
    for (let outer = 0; outer < (this.batch * this.channels) / inner; outer++) {
      for (let time = 0; time < part.extent[0]; time++) {
        const frame = outer * frames + Math.min(origin[0] + time, frames - 1);
        for (let row = 0; row < part.extent[1]; row++, there += length) {
          visit(((frame * height + origin[1] + row) * width + origin[2]) * inner, there, length, row);
        }
      }
    }
  }
}

export function joinInTime(parts: readonly Block[]): Block {
  if (parts.length === 1) return parts[0];
  const [, height, width] = parts[0].extent;
  const whole = parts[0].blank([parts.reduce((sum, { extent }) => sum + extent[0], 0), height, width]);
  let time = 0;
  for (const part of parts) {
    whole.paste(part, [time, 0, 0]);
    time += part.extent[0];
  }
  return whole;
}

export function joinInBatch(parts: readonly Block[]): Block {
  if (parts.length === 1) return parts[0];
  const batch = parts.reduce((sum, part) => sum + part.batch, 0);
  const whole = parts[0].blank(parts[0].extent, batch);
  let offset = 0;
  for (const { values } of parts) {
    whole.values.set(values, offset);
    offset += values.length;
  }
  return whole;
}
