import { expect, test } from "vitest";
import { idleSettings, QuantizerConfig } from "../src/index.js";

test.each([
  [{ bits: 6, size: 100 }, [/size is 100 codes, so its bits \(6\) have no effect/]],
  [{ bits: 6, method: "fsq", levels: [5, 5] }, [/levels make 25 codes/]],
  [{ method: "product" }, [/product is plain vq; set codebooks/]],
  [{ size: 100 }, []],
  [{ bits: 6, size: 64 }, []],
  [{ method: "residual", codebooks: 2 }, []],
])("what has no effect in %j is noted", (stated, notes) => {
  expect(idleSettings(QuantizerConfig.parse(stated), stated)).toEqual(notes.map((note) => expect.stringMatching(note)));
});
