import { InputError, type TaskOptions } from "@reverie/base";
import { byteCount, NdArray } from "./array.js";
import { concatBytes, latin1Bytes, latin1Text, unsignedBytes, unsignedOf } from "./bytes.js";
import { ELEMENTS, elementTypeNamed } from "./elements.js";
import { requireHeaderSize } from "./limits.js";
import { type ByteSource, type FileInput, openSource } from "./source.js";
import { arrayIn, columnMajorStrides, Shape, type View } from "./view.js";

const MAGIC = "\x93NUMPY";

/** Reads a NumPy `.npy` file of numbers or booleans, in either byte order and either axis order. */
export async function readNpy(file: FileInput, options: TaskOptions = {}): Promise<NdArray> {
  const source = await openSource(file, options);
  const head = await source.head(12);
  if (head.length < 12 || !latin1Text(head).startsWith(MAGIC)) {
    throw new InputError(`${source.name}: not a .npy file; write one with numpy.save`);
  }
  const version = head[6];
  if (version < 1 || version > 3) {
    throw new InputError(`${source.name}: .npy version ${version} is not supported; save it as version 1, 2 or 3`);
  }
  const headerStart = version === 1 ? 10 : 12;
  const headerSize = unsignedOf(head.subarray(8, headerStart));
  requireHeaderSize(source.name, headerSize);
  const view = parseHeader(source, latin1Text(await source.slice(headerStart, headerSize, "the header").read()));
  return arrayIn(source.slice(headerStart + headerSize, byteCount(view), "the array"), view).read();
}

/** The header is a Python literal: `{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3), }`. */
function parseHeader(source: ByteSource, header: string): View {
  const field = (name: string, pattern: RegExp): string => {
    const value = new RegExp(`['"]${name}['"]\\s*:\\s*${pattern.source}`).exec(header)?.[1];
    if (value === undefined) throw source.damaged(`its header has no valid "${name}"`);
    return value;
  };
  const descr = field("descr", /['"]?([^'"]{1,20})/);
  const dtype = elementTypeNamed("numpy", descr.replace(/^[<>|=]/, ""));
  if (!dtype) {
    const type = descr.startsWith("[") ? "records" : `type ${descr}`;
    throw new InputError(`${source.name}: holds ${type}, not plain numbers; convert it with astype("float32")`);
  }
  // Python 2 wrote lengths as 3L.
  const lengths = field("shape", /\(([\dL, ]{0,2000})\)/)
    .replaceAll("L", "")
    .split(",");
  const shape = Shape.safeParse(lengths.filter((length) => length.trim()).map(Number)).data;
  if (!shape) throw source.damaged('its header has no valid "shape"');
  const strides = field("fortran_order", /(True|False)/) === "True" ? columnMajorStrides(shape) : undefined;
  return { dtype, shape, strides, bigEndian: descr.startsWith(">") };
}

/** The contents of a `.npy` file. NumPy has no bfloat16, so that becomes float32. */
export function encodeNpy(array: NdArray): Uint8Array {
  const { numpy, bytes } = ELEMENTS[array.dtype];
  if (!numpy) return encodeNpy(NdArray.from(array.floats(), array.shape));
  const shape = array.shape.length === 1 ? `${array.shape[0]},` : array.shape.join(", ");
  const fields = `{'descr': '${bytes === 1 ? "|" : "<"}${numpy}', 'fortran_order': False, 'shape': (${shape}), }`;
  // The data starts at a multiple of 64 bytes.
  const header = `${fields}${" ".repeat(-(fields.length + 11) & 63)}\n`;
  return concatBytes([
    latin1Bytes(`${MAGIC}\x01\0`),
    unsignedBytes(header.length, 2),
    latin1Bytes(header),
    array.bytes,
  ]);
}
