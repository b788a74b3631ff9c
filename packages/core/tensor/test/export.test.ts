import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import * as T from "../src/index.js";
import { openOnnxModel } from "../src/node.js";
import { expectClose, random } from "./support.js";

const folder = scratchFolder();

test("an export has only standard operators, passes its state through, and gives the same numbers", async () => {
  const kernel = new T.Parameter([4, 2, 3], {
    initial: (size) => T.randomKey(0).random().fill(new Float32Array(size)),
  });
  const memory = new T.Variable([3, 4, 6]);
  const fn = ({ signal, slot }) => {
    memory.assign(memory.overwrite(0, slot, T.gelu(T.normalize(T.conv(signal, kernel, { padding: 1 }), -1, 1e-5))));
    return { mixed: T.attention(memory, memory, memory) };
  };
  const inputs = { signal: random([1, 2, 6]), slot: T.scalar(1, "int32") };
  const bytes = T.exportOnnx("net", fn, inputs).files.get("net.onnx");
  expect(Buffer.from(bytes).includes("com.microsoft")).toBe(false);
  writeFileSync(join(folder, "net.onnx"), bytes);

  const model = await openOnnxModel(join(folder, "net.onnx"));
  const exported = await model.run({ ...inputs, "state.0": memory });
  expectClose(await exported.mixed.data(), await (await T.compile(fn)(inputs)).mixed.data());
  expectClose(await exported["next.0"].data(), await memory.data());
  await expect(model.run({ ...inputs, "state.0": random([2]) })).rejects.toThrow(/net\.onnx: the model does not take/);
  await model.dispose();
});

test("a file that is no model is refused by name", async () => {
  writeFileSync(join(folder, "notes.onnx"), "hello");
  await expect(openOnnxModel(join(folder, "notes.onnx"))).rejects.toThrow(/notes\.onnx: not an ONNX model/);
  await expect(openOnnxModel(join(folder, "absent.onnx"))).rejects.toThrow(/absent\.onnx: no such file/);
});
