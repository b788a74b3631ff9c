import type { TokenizerSpec } from "@reverie/contracts";
import { Backdrop, interpolation, Linear, normalInit, zeros } from "@reverie/nn";
import { createQuantizer, type Quantized, QuantizedNetwork, type Quantizer } from "@reverie/quantizers";
import { arange, concat, freeze, type Key, silu, stack, stopGradient, type Tensor } from "@reverie/tensor";
import type { SpriteConfig } from "./config.js";

/** The encoder reads every other pixel through a blur, so that a look hardly changes with the fraction of a pixel. */
const GLIMPSE_STEP = 2;

/** Rounds a vector's first two values, a place from −1 to 1, to a fixed grid. The rest, a look, get learned codes. */
class PlacedQuantizer implements Quantizer {
  readonly spec: Quantizer["spec"];
  readonly look: Quantizer;
  /** The size of each codebook: the column's, the row's, and the look's. */
  readonly sizes: readonly number[];

  constructor({ size, places, quantizer, latentWidth }: SpriteConfig, key: Key) {
    this.look = createQuantizer(quantizer, latentWidth, key);
    const { codebooks, size: entries } = this.look.spec;
    this.sizes = [size.width * places, size.height * places, ...new Array<number>(codebooks).fill(entries)];
    this.spec = { width: 2 + latentWidth, codebooks: this.sizes.length, size: Math.max(...this.sizes) };
  }

  quantize(vectors: Tensor, key?: Key): Quantized {
    const [x, y, look] = vectors.split([1, 1, this.look.spec.width], -1);
    const quantized = this.look.quantize(look, key);
    const cells = [x, y].map((at, axis) =>
      at
        .add(1)
        .mul(this.sizes[axis] / 2)
        .floor()
        .clamp(0, this.sizes[axis] - 1)
        .cast("int32"),
    );
    // Training on rounded places would only teach the decoder to blur.
    const place = key ? [x, y] : this.#placeOf(cells);
    return {
      ...quantized,
      vectors: concat([...place, quantized.vectors], -1),
      codes: concat([...cells, quantized.codes], -1),
    };
  }

  decode(codes: Tensor): Tensor {
    const [column, row, look] = codes.split([1, 1, this.look.spec.codebooks], -1);
    return concat([...this.#placeOf([column, row]), this.look.decode(look)], -1);
  }

  update(statistics: Quantized["statistics"]): void {
    this.look.update(statistics);
  }

  #placeOf(cells: readonly Tensor[]): Tensor[] {
    return cells.map((cell, axis) =>
      cell
        .cast("float32")
        .add(0.5)
        .mul(2 / this.sizes[axis])
        .sub(1),
    );
  }
}

/**
 * Codes a frame as the place and the look of one thing before a still background. With three tokens a frame in place
 * of hundreds, a language model learns such footage in minutes.
 */
export class SpriteNetwork extends QuantizedNetwork {
  readonly backdrop: Backdrop;
  /** Shortens a glimpse at random, which keeps distances. It is frozen, so a code never changes its meaning. */
  readonly to_look: Linear;
  readonly quantizer: PlacedQuantizer;
  readonly decoder: Linear[];
  /** Colour times opacity, and opacity. */
  readonly to_sprite: Linear;
  readonly geometry: TokenizerSpec;
  readonly #config: SpriteConfig;

  constructor(config: SpriteConfig, key: Key) {
    super();
    const { size, side, width, latentWidth } = config;
    this.backdrop = new Backdrop(size);
    const glimpse = 3 * Math.ceil(side / GLIMPSE_STEP) ** 2;
    const projection = { bias: false, init: normalInit(2 / Math.sqrt(glimpse)) };
    this.to_look = freeze(new Linear(glimpse, latentWidth, projection, key.fold("to_look")));
    this.quantizer = new PlacedQuantizer(config, key.fold("quantizer"));
    this.decoder = [latentWidth, width].map((inputs, i) => new Linear(inputs, width, {}, key.fold(i)));
    this.to_sprite = new Linear(width, 4 * side ** 2, { init: zeros }, key.fold("to_sprite"));
    this.geometry = { stride: [1, size.height, size.width], window: 1, codebooks: this.quantizer.sizes };
    this.#config = config;
  }

  /** Larger frames are cut into cells of the model's size, each with a thing of its own. */
  encode(video: Tensor): Tensor {
    const { width, height } = this.#config.size;
    const grid = { b: video.shape[0], h: video.shape[3] / height, w: video.shape[4] / width };
    const cells = video.rearrange("b c t (h y) (w x) -> (b t h w) c 1 y x", grid);
    const [x, y] = this.backdrop.locate(cells).map((at, axis) => at.reshape([-1]).mul(2 / [width, height][axis]));
    const [columns, rows] = this.#windows(x, y, GLIMPSE_STEP);
    const difference = cells.sub(this.backdrop.level).reshape([-1, 3, height, width]);
    const glimpse = rows.matmul(difference.matmul(columns, { transposeB: true })).rearrange("n c y x -> n (c y x)");
    const look = this.to_look.forward(glimpse);
    return concat([stack([x, y], 1), look], 1).rearrange("(b t h w) d -> b d t h w", grid);
  }

  decode(latents: Tensor): Tensor {
    const { side, latentWidth } = this.#config;
    const [b, , , h, w] = latents.shape;
    const [x, y, look] = latents.rearrange("b d t h w -> (b t h w) d").split([1, 1, latentWidth], 1);
    const [columns, rows] = this.#windows(x, y, 1);
    const sprite = this.to_sprite
      .forward(this.decoder.reduce((hidden, layer) => silu(layer.forward(hidden)), look))
      .reshape([-1, 4, side, side]);
    const [paint, opacity] = rows.matmul(sprite.matmul(columns), { transposeA: true }).split([3, 1], 1);
    const level = this.backdrop.level.rearrange("c 1 y x -> c y x");
    return level.sub(level.mul(opacity)).add(paint).rearrange("(b t h w) c y x -> b c t (h y) (w x)", { b, h, w });
  }

  /** The weights that read the square around each place at every `step` pixels: [N, 1, S, W] and [N, 1, S, H]. */
  #windows(x: Tensor, y: Tensor, step: number): Tensor[] {
    const { side, size } = this.#config;
    const count = Math.ceil(side / step);
    const offsets = arange(count)
      .cast("float32")
      .sub((count - 1) / 2)
      .mul(step);
    return [size.width, size.height].map((length, axis) => {
      const centre = stopGradient([x, y][axis])
        .reshape([-1, 1, 1])
        .add(1)
        .mul(length / 2)
        .sub(0.5);
      return interpolation(centre.add(offsets), length, step);
    });
  }
}
