import { full, tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { psnr, ssim } from "../src/index.js";

const shape = [2, 3, 2, 17, 23];

/** The MINSTD generator, which is as short to write in Python. */
function noise(seed) {
  let state = seed;
  return Float32Array.from({ length: shape.reduce((a, b) => a * b) }, () => {
    state = (state * 48271) % 2147483647;
    return (state / 2147483647) * 2 - 1;
  });
}

const [first, second] = [noise(1), noise(2)];
const a = tensor(first, shape);
const b = tensor(
  first.map((value, i) => 0.7 * value + 0.3 * second[i]),
  shape,
);
const close = (values) => values.map((value) => expect.closeTo(value, 8));

test("PSNR is scikit-image's peak_signal_noise_ratio", async () => {
  expect(await psnr(a, b)).toEqual(close([21.3741884713, 21.3147949692, 21.1905361075, 21.3358698535]));
});

test("SSIM is scikit-image's with gaussian_weights=True, use_sample_covariance=False", async () => {
  expect(await ssim(a, b)).toEqual(close([0.9515657317, 0.9425546694, 0.9438081297, 0.9439025206]));
});

test("SSIM with a uniform window is scikit-image's default", async () => {
  const expected = [0.9519590533, 0.9479125549, 0.9459159195, 0.9485100412];
  expect(await ssim(a, b, { window: "uniform" })).toEqual(close(expected));
});

test("frames that look the same get the top scores, however small", async () => {
  const [white, brighter] = [full([1, 3, 2, 4], 1), full([1, 3, 2, 4], 3)];
  expect(await psnr(white, brighter)).toEqual([100]);
  expect(await ssim(white, brighter)).toEqual(close([1]));
});

test("unequal shapes are refused", async () => {
  await expect(psnr(a, a.slice(2, 0, 1))).rejects.toThrow("cannot compare [2, 3, 2, 17, 23] with [2, 3, 1, 17, 23]");
});
