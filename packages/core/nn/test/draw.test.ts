import { tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { drawCode } from "../src/index.js";

const DRAWS = 1000;

test.each([
  [{}, [0.1, 0.4, 0.2, 0.3]],
  [{ temperature: 0.5 }, [1 / 30, 16 / 30, 4 / 30, 9 / 30]],
  [{ temperature: 0 }, [0, 1, 0, 0]],
  [{ topK: 2 }, [0, 4 / 7, 0, 3 / 7]],
  [{ topK: 99, topP: 1 }, [0.1, 0.4, 0.2, 0.3]],
  [{ topP: 0.75 }, [0, 4 / 9, 2 / 9, 3 / 9]],
  [{ topP: 0.01 }, [0, 1, 0, 0]],
  [{ topK: 3, topP: 0.75 }, [0, 4 / 7, 0, 3 / 7]],
])("evenly spread uniforms give each code its share under %o", async (options, shares) => {
  const logits = tensor([0.1, 0.4, 0.2, 0.3].map(Math.log)).broadcastTo([DRAWS, 4]);
  const uniforms = tensor(Array.from({ length: DRAWS }, (_, i) => (i + 0.5) / DRAWS));
  const codes = await drawCode(logits, uniforms, options).ints();
  shares.forEach((share, code) => {
    expect(codes.filter((drawn) => drawn === code).length / DRAWS).toBeCloseTo(share, 2);
  });
});

test("the most extreme uniforms never give a code that was left out", async () => {
  const logits = tensor([0, 3, 2, 1]).broadcastTo([2, 4]);
  const codes = await drawCode(logits, tensor([2 ** -24, 1 - 2 ** -24]), { topK: 2 }).ints();
  expect([...codes]).toEqual([1, 2]);
});
