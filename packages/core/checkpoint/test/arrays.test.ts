import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeNpy, NdArray, readNpy } from "../src/index.js";
import { ByteSource } from "../src/source.js";
import { arrayIn } from "../src/view.js";
import { anyArray, bytes, checkDamage, expectRefusal, fixture, fixtureBytes, floats, spelled } from "./support.js";

describe("conversions", () => {
  test.each(["float16", "bfloat16"])("every %s survives float32", (dtype) => {
    const bits = Uint16Array.from({ length: 2 ** 16 }, (_, i) => i);
    const values = new NdArray(new Uint8Array(bits.buffer), [bits.length], dtype).floats();
    const back = new Uint16Array(NdArray.from(values, [bits.length], dtype).bytes.buffer);
    expect(bits.filter((word) => back[word] !== word && !Number.isNaN(values[word]))).toHaveLength(0);
  });

  test("float16 rounds ties to even, and overflows to infinity", () => {
    const rounded = NdArray.from(Float32Array.of(2049, 2051, 65519, 65520, 2 ** -25, Number.NaN), [6], "float16");
    expect([...rounded.floats()]).toEqual([2048, 2052, 65504, Infinity, 0, Number.NaN]);
  });

  test("int64 narrows only where nothing is lost", () => {
    const longs = (...values) => NdArray.from(Float64Array.from(values), [values.length], "int64");
    expect(longs(-(2 ** 31), 2 ** 31 - 1).ints()).toEqual(Int32Array.of(-(2 ** 31), 2 ** 31 - 1));
    expect([...longs(-(2 ** 40)).doubles()]).toEqual([-(2 ** 40)]);
    expect(() => longs(2 ** 31).ints()).toThrow(/got 2147483648/);
    expect(() => NdArray.from(Int32Array.of(256), [1], "uint8")).toThrow(/256 does not fit uint8/);
  });

  test("bytes need no alignment", () => {
    expect([...new NdArray(bytes("x\0\0\x80\x3f").subarray(1), [], "float32").floats()]).toEqual([1]);
  });

  test("values must fill the shape", () => expect(() => floats([1], [2])).toThrow(/do not fill shape \[2\]/));
});

test.each(["uint16", "float32", "float64"])(
  "a large strided view of %s has each element in its place",
  async (dtype) => {
    const storage = NdArray.from(
      Uint16Array.from({ length: 1000 }, (_, i) => i),
      [1000],
      dtype,
    );
    const view = { dtype, offset: 5, shape: [3, 100, 200], strides: [7, 1, 4] };
    const values = (await arrayIn(ByteSource.of("storage", storage.bytes), view).read()).ints();
    const expected = (i) => 5 + 7 * Math.floor(i / 20_000) + (Math.floor(i / 200) % 100) + 4 * (i % 200);
    expect([values.length, values.findIndex((value, i) => value !== expected(i))]).toEqual([60_000, -1]);
  },
);

describe(".npy", () => {
  const counting = [...Array(24).keys()];
  const withHeader = (header) => bytes(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`);

  test.each([
    ["float32", "float32"],
    ["big-fortran", "float64"],
    ["int64", "int64"],
    ["half", "float16"],
  ])("reads NumPy's %s file", async (name, dtype) => {
    expect(await spelled(await readNpy(fixture(`${name}.npy`)))).toEqual([dtype, [2, 3, 4], counting]);
  });

  test("writes the bytes that NumPy writes", () => {
    expect(encodeNpy(floats(counting, [2, 3, 4]))).toEqual(fixtureBytes("float32.npy"));
  });

  test("what is written is read back", async () => {
    const property = fc.asyncProperty(anyArray, async (array) => {
      const stored = array.dtype === "bfloat16" ? NdArray.from(array.floats(), array.shape) : array;
      expect(await readNpy(encodeNpy(array))).toEqual(stored);
    });
    await fc.assert(property, { seed: 1 });
  });

  test.each(["float32", "big-fortran"])("damage to %s is refused by name", (name) =>
    checkDamage(fixtureBytes(`${name}.npy`), readNpy),
  );

  test("refusals name their cause", async () => {
    await expectRefusal(readNpy(fixture("text.npy")), /text\.npy: holds type <U1/);
    await expectRefusal(readNpy(fixture("none.npy")), /none\.npy: no such file/);
    await expectRefusal(readNpy(bytes("\x93NUMPY\x04\0\0\0\0\0")), /version 4/);
    await expectRefusal(readNpy(bytes("\x93NUMPY\x02\0\0\0\0\x7f")), /limit of 100 MB/);
    const huge = withHeader("{'descr': '<f4', 'fortran_order': False, 'shape': (99999999, 99999999)}");
    await expectRefusal(readNpy(huge), /claims more bytes than the file holds/);
  });
});
