import { InputError, mean } from "@reverie/base";
import type { Tensor } from "@reverie/tensor";

/** Equal frames would score infinity, which no mean and no JSON can hold. */
const MAX_PSNR = 100;

export interface SsimOptions {
  /** "gaussian" (default) is the paper's: 11 pixels, deviation 1.5. "uniform" is scikit-image's default: 7 pixels. */
  readonly window?: "gaussian" | "uniform";
}

/**
 * Peak signal-to-noise ratio in dB, at most 100. Values outside [-1, 1] are clipped, as on a screen.
 * Images [B, C, H, W] or video [B, C, T, H, W] -> a score for each frame, clip after clip
 */
export async function psnr(a: Tensor, b: Tensor): Promise<number[]> {
  const errors = await scoreFrames(a, b, (x, y) => mean(x.map((value, i) => (value - y[i]) ** 2)));
  return errors.map((error) => Math.min(MAX_PSNR, -10 * Math.log10(error)));
}

/**
 * Structural similarity (Wang et al., 2004), averaged over channels and over the places where the window fits. The
 * window shrinks for a frame that is smaller. Takes and gives the same as `psnr`.
 */
export function ssim(a: Tensor, b: Tensor, { window = "gaussian" }: SsimOptions = {}): Promise<number[]> {
  const [height, width] = a.shape.slice(-2);
  const radius = Math.min(window === "gaussian" ? 5 : 3, Math.floor((Math.min(height, width) - 1) / 2));
  const bell = Array.from({ length: 2 * radius + 1 }, (_, i) =>
    window === "gaussian" ? Math.exp(-0.5 * ((i - radius) / 1.5) ** 2) : 1,
  );
  const taps = bell.map((tap) => tap / (mean(bell) * bell.length));
  // scikit-image takes the sample covariance under a uniform window.
  const correction = window === "uniform" && radius > 0 ? 1 / (1 - taps.length ** -2) : 1;
  const local = (plane: Float64Array): Float64Array =>
    blurAndTranspose(blurAndTranspose(plane, width, taps), height, taps);
  const [c1, c2] = [0.01 ** 2, 0.03 ** 2];
  return scoreFrames(a, b, (x, y) => {
    const [meanX, meanY] = [local(x), local(y)];
    const squares = local(x.map((value, i) => value ** 2 + y[i] ** 2));
    const products = local(x.map((value, i) => value * y[i]));
    return mean(
      meanX.map((_, i) => {
        const [product, square] = [meanX[i] * meanY[i], meanX[i] ** 2 + meanY[i] ** 2];
        const structure = (2 * correction * (products[i] - product) + c2) / (correction * (squares[i] - square) + c2);
        return ((2 * product + c1) / (square + c1)) * structure;
      }),
    );
  });
}

/** [rows, width] -> [width − taps + 1, rows], so that a second call blurs the other axis. */
function blurAndTranspose(plane: Float64Array, width: number, taps: readonly number[]): Float64Array {
  const [rows, columns] = [plane.length / width, width - taps.length + 1];
  const blurred = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let sum = 0;
      for (let tap = 0; tap < taps.length; tap++) sum += taps[tap] * plane[row * width + column + tap];
      blurred[column * rows + row] = sum;
    }
  }
  return blurred;
}

/** Averages `score` over each frame's channels, which it is given in [0, 1]. */
async function scoreFrames(
  a: Tensor,
  b: Tensor,
  score: (x: Float64Array, y: Float64Array) => number,
): Promise<number[]> {
  if (a.shape.join() !== b.shape.join() || (a.rank !== 4 && a.rank !== 5)) {
    const shapes = `[${a.shape.join(", ")}] with [${b.shape.join(", ")}]`;
    throw new InputError(`cannot compare ${shapes}; give images [B, C, H, W] or video [B, C, T, H, W] of one shape`);
  }
  const [batch, channels] = a.shape;
  const frames = a.rank === 5 ? a.shape[2] : 1;
  const area = a.size / (batch * channels * frames);
  const both = [await a.floats(), await b.floats()];
  return Array.from({ length: batch * frames }, (_, frame) => {
    const scores = Array.from({ length: channels }, (_, channel) => {
      const start = ((Math.floor(frame / frames) * channels + channel) * frames + (frame % frames)) * area;
      const [x, y] = both.map((values) =>
        new Float64Array(values.subarray(start, start + area)).map((value) =>
          Math.min(1, Math.max(0, value / 2 + 0.5)),
        ),
      );
      return score(x, y);
    });
    return mean(scores);
  });
}
