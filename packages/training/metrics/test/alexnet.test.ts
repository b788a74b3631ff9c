import { tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { Lpips } from "../src/networks/lpips.js";
import { madeUpWeights, noise } from "./support.js";

const SIDE = 35;
/** torchvision's AlexNet: each convolution's number, width, kernel, stride and padding, and whether pooling follows. */
const LAYERS = [
  [0, 64, 11, 4, 2, 1],
  [3, 192, 5, 1, 2, 1],
  [6, 384, 3, 1, 1, 0],
  [8, 256, 3, 1, 1, 0],
  [10, 256, 3, 1, 1, 0],
];
const weights = madeUpWeights(
  LAYERS.flatMap(([layer, width, kernel], i) => [
    [`features.${layer}.weight`, [width, LAYERS[i - 1]?.[1] ?? 3, kernel, kernel]],
    [`features.${layer}.bias`, [width]],
    [`lin${i}.model.1.weight`, [1, width, 1, 1]],
  ]),
);
const stored = (name: string) => weights.get(name)?.floats() ?? expect.fail(name);

/** planes [C][side²] -> for each place, the values of its window [C, k, k] */
function windows(planes: number[][], kernel: number, stride: number, padding: number) {
  const side = Math.sqrt(planes[0].length);
  const count = Math.floor((side + 2 * padding - kernel) / stride) + 1;
  const square = (length: number) =>
    Array.from({ length: length ** 2 }, (_, i) => [i % length, Math.floor(i / length)]);
  return square(count).map(([left, top]) =>
    planes.map((plane) =>
      square(kernel).map(([dx, dy]) => {
        const [x, y] = [left * stride + dx - padding, top * stride + dy - padding];
        return x >= 0 && y >= 0 && x < side && y < side ? plane[y * side + x] : 0;
      }),
    ),
  );
}

function unitTaps(image: Float64Array) {
  const [shift, scale] = [
    [-0.03, -0.088, -0.188],
    [0.458, 0.448, 0.45],
  ];
  let planes = shift.map((mean, c) =>
    [...image.subarray(c * SIDE ** 2, (c + 1) * SIDE ** 2)].map((v) => (v - mean) / scale[c]),
  );
  return LAYERS.map(([layer, , kernel, stride, padding, pools]) => {
    const [places, kernels] = [
      windows(planes, kernel, stride, padding).map((w) => w.flat()),
      stored(`features.${layer}.weight`),
    ];
    const tap = Array.from(stored(`features.${layer}.bias`), (bias, o) =>
      places.map((values) =>
        Math.max(
          0,
          values.reduce((sum, v, i) => sum + v * kernels[o * values.length + i], bias),
        ),
      ),
    );
    planes = pools ? tap.map((plane) => windows([plane], 3, 2, 0).map(([values]) => Math.max(...values))) : tap;
    const lengths = tap[0].map((_, at) => Math.hypot(...tap.map((plane) => plane[at])));
    return tap.map((plane) => plane.map((value, at) => value / lengths[at]));
  });
}

test("LPIPS on AlexNet equals plain loops", async () => {
  const images = ["a", "b"].map((name) => noise(name, 3 * SIDE ** 2));
  const [a, b] = images.map(unitTaps);
  const terms = a.flatMap((tap, i) =>
    tap.flatMap((plane, c) =>
      plane.map((v, at) => (stored(`lin${i}.model.1.weight`)[c] * (v - b[i][c][at]) ** 2) / plane.length),
    ),
  );
  const [first, second] = images.map((image) => tensor(Float32Array.from(image), [1, 3, SIDE, SIDE]));
  const found = await (await Lpips.load({ location: "made up", weights })).distance(first, second).item();
  expect(found / terms.reduce((sum, term) => sum + term)).toBeCloseTo(1, 3);
});
