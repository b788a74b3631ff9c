import { arange, compile, concat, gradients, normal, randomKey, scalar, tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { attend, KeyValueCache, Rotation } from "../src/index.js";

const [heads, size, length] = [6, 4, 5];
const draw = (name, count) => normal(randomKey(0).fold(name), [2, length, count * size]);
const rotationOf = (places) => Rotation.along([{ places: places.reshape([1, -1]), size }], 100);
const gap = (a, b) => a.sub(b).abs().max().item();

test.each([1, 2])("%i key heads act as if each were repeated for its group, in gradients too", async (keyHeads) => {
  const repeated = (x) =>
    x
      .reshape([2, length, keyHeads, size])
      .take(arange(heads).div(heads / keyHeads), 2)
      .reshape([2, length, -1]);
  const mask = tensor(Uint8Array.of(1, 1, 0, 1, 1, 1, 0, 1, 1, 1), [2, 1, 1, length]);
  const options = { heads, causal: true, mask, rotation: rotationOf(arange(length)) };
  const both = compile((q, k, v) =>
    [attend(q, k, v, { ...options, keyHeads }), attend(q, repeated(k), repeated(v), options)].map((y) =>
      concat([y, ...gradients(y.square().sum(), [q, k, v])], -1),
    ),
  );
  expect(await gap(...(await both(draw("q", heads), draw("k", keyHeads), draw("v", keyHeads))))).toBeLessThan(1e-4);
});

test("cached steps with rotary positions equal one pass, which depends only on distances", async () => {
  const inputs = [draw("q", heads), draw("k", 2), draw("v", 2)];
  const options = { heads, keyHeads: 2, causal: true };
  const cache = new KeyValueCache({ ...options, batch: [2], capacity: 8, width: heads * size });
  const step = compile((parts, position) =>
    attend(...parts, { ...options, cache, position, rotation: rotationOf(position) }),
  );
  const rows = [];
  for (let i = 0; i < length; i++)
    rows.push(
      await step(
        inputs.map((x) => x.slice(1, i, i + 1)),
        scalar(i, "int32"),
      ),
    );
  const shifted = attend(...inputs, { ...options, rotation: rotationOf(arange(length).add(7)) });
  expect(await gap(concat(rows, 1), shifted)).toBeLessThan(1e-4);
  expect(await gap(attend(...inputs, options), shifted)).toBeGreaterThan(0.1);
});
