import { join } from "node:path";
import { NdArray, writeSafetensors } from "@reverie/checkpoint";
import { full, tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { openPerceptual } from "../src/index.js";

const folder = scratchFolder();

test("VGG-19 compares the first activation of each stage, with CADDY's weights", async () => {
  // Each convolution doubles each channel, so the five that count are the image times 2, 2³, 2⁵, 2⁹ and 2¹³.
  const doubling = new Float32Array(81).map((_, i) => (i % 36 === 4 ? 2 : 0));
  const layers = [0, 2, 5, 7, 10, 12, 14, 16, 19, 21, 23, 25, 28, 30, 32, 34].flatMap((layer) => [
    [`features.${layer}.weight`, NdArray.from(doubling, [3, 3, 3, 3])] as const,
    [`features.${layer}.bias`, NdArray.from(new Float32Array(3), [3])] as const,
  ]);
  const path = join(folder, "vgg19.safetensors");
  await writeSafetensors(path, new Map(layers));
  const { name, distance, similarity } = await openPerceptual(path);
  const [grey, red] = [full([1, 3, 16, 16], 1), tensor([1, -1, -1], [1, 3, 1, 1]).broadcastTo([1, 3, 16, 16])];
  expect(name).toBe("distance-vgg19");
  expect((await distance(grey, red).item()) / (2 + 2 * (8 + 32 + 512 + 8192))).toBeCloseTo(2 / 3, 4);
  expect(await similarity?.(grey, red).item()).toBeCloseTo(1 / Math.sqrt(3), 4);
});
