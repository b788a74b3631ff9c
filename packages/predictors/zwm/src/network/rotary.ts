import { concat, type Tensor, tensor } from "@reverie/tensor";

const BASE = 100;
/** Of a head's features, those turned by the column, the row and the time. */
const SHARES = [6 / 16, 6 / 16, 4 / 16];

/** Rotary positions (Su et al., 2021) over three axes. */
export class Rotation {
  /** [B, 1, T, d] */
  readonly #cos: Tensor;
  readonly #sin: Tensor;

  private constructor(cos: Tensor, sin: Tensor) {
    this.#cos = cos;
    this.#sin = sin;
  }

  /** patches: int32 [B, T], numbered within a frame of `side` columns; times [B, T] */
  static at(patches: Tensor, times: Tensor, side: number, headSize: number): Rotation {
    const places = [patches.mod(side).cast("float32"), patches.div(side).cast("float32"), times];
    const parts = places.map((place, axis) => {
      const size = SHARES[axis] * headSize;
      const frequencies = Array.from({ length: size / 2 }, (_, i) => BASE ** ((-2 * i) / size));
      return place.rearrange("b t -> b 1 t 1").mul(tensor(frequencies));
    });
    const angles = concat(parts, -1);
    const [cos, sin] = [angles.cos(), angles.sin()];
    return new Rotation(concat([cos, cos], -1), concat([sin.neg(), sin], -1));
  }

  /** The rotation of slots `start` to `end` − 1. */
  slice(start: number, end?: number): Rotation {
    return new Rotation(this.#cos.slice(2, start, end), this.#sin.slice(2, start, end));
  }

  /** Turns feature j with feature j + d/2. [B, heads, T, d] -> [B, heads, T, d] */
  apply(x: Tensor): Tensor {
    const [low, high] = x.split(2, -1);
    return x.mul(this.#cos).add(concat([high, low], -1).mul(this.#sin));
  }
}
