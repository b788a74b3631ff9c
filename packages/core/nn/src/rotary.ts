import { concat, type Tensor, tensor } from "@reverie/tensor";

/** Rotary positions (Su et al., 2021). Feature j of a head turns with feature j + d/2. */
export class Rotation {
  /** [B, 1, T, d] */
  readonly #cos: Tensor;
  readonly #sin: Tensor;

  private constructor(cos: Tensor, sin: Tensor) {
    this.#cos = cos;
    this.#sin = sin;
  }

  /** Each axis has its places [B, T], and turns `size` of a head's features. The sizes add up to d. */
  static along(axes: readonly { readonly places: Tensor; readonly size: number }[], base: number): Rotation {
    const parts = axes.map(({ places, size }) => {
      const frequencies = Array.from({ length: size / 2 }, (_, i) => base ** ((-2 * i) / size));
      return places.cast("float32").rearrange("b t -> b 1 t 1").mul(tensor(frequencies));
    });
    const angles = concat(parts, -1);
    const [cos, sin] = [angles.cos(), angles.sin()];
    return new Rotation(concat([cos, cos], -1), concat([sin.neg(), sin], -1));
  }

  /** The rotation of slots `start` to `end` − 1. */
  slice(start: number, end?: number): Rotation {
    return new Rotation(this.#cos.slice(2, start, end), this.#sin.slice(2, start, end));
  }

  /** [B, heads, T, d] -> [B, heads, T, d] */
  apply(x: Tensor): Tensor {
    const [low, high] = x.split(2, -1);
    return x.mul(this.#cos).add(concat([high, low], -1).mul(this.#sin));
  }
}
