import { describe, expect, test } from "vitest";
import { openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { frechetDistance } from "../src/index.js";

describe.skipIf(missing(golden("videogpt")))("the Fréchet distance", () => {
  test("is the original's", async () => {
    const stored = await openCase(golden("videogpt", "data.safetensors"), "frechet.");
    const [a, b] = await Promise.all(
      ["a", "b"].map(async (name) => {
        const [rows, width] = stored.get(name).shape;
        const values = await stored.get(name).floats();
        return Array.from({ length: rows }, (_, row) => values.subarray(row * width, (row + 1) * width));
      }),
    );
    expect(frechetDistance(a, b) / (await stored.get("distance").item())).toBeCloseTo(1, 4);
  });
});
