import { byteCount, type LazyArray, NdArray } from "../array.js";
import { latin1Bytes } from "../bytes.js";
import { elementTypeNamed } from "../elements.js";
import { ByteSource } from "../source.js";
import { arrayIn, columnMajorStrides, Shape, swapBytes } from "../view.js";
import { Call, type Pickled } from "./values.js";

type Bytes = Uint8Array | ByteSource | string;

interface Parts {
  readonly shape?: Pickled;
  readonly type?: Pickled;
  readonly data?: Pickled;
  readonly columnMajor?: boolean;
}

/** Before protocol 3, bytes are written as text with one character for each. */
export function bytesOf(value: Pickled | undefined): Bytes | undefined {
  if (value instanceof Uint8Array || value instanceof ByteSource || typeof value === "string") return value;
  if (!(value instanceof Call)) return undefined;
  if (value.name === "_codecs.encode" && typeof value.args[0] === "string") return value.args[0];
  return value.name === "__builtin__.bytes" && value.args.length === 0 ? "" : undefined;
}

export function sourceOf(name: string, bytes: Bytes): ByteSource {
  if (typeof bytes !== "string") return bytes instanceof ByteSource ? bytes : ByteSource.of(name, bytes);
  const read = async (offset: number, length: number): Promise<Uint8Array> =>
    latin1Bytes(bytes.slice(offset, offset + length));
  return new ByteSource(name, { size: bytes.length, read });
}

function partsOf({ name, args, state }: Call): Parts | undefined {
  // NumPy 2 renamed its core module.
  switch (name.replace("._core.", ".core.")) {
    case "numpy.core.multiarray.scalar":
      return { shape: [], type: args[0], data: args[1] };
    case "numpy.core.multiarray._reconstruct":
      return Array.isArray(state) ? { shape: state[1], type: state[2], columnMajor: !!state[3], data: state[4] } : {};
    case "numpy.core.numeric._frombuffer":
      return args[3] === "K"
        ? undefined
        : { data: args[0], type: args[1], shape: args[2], columnMajor: args[3] === "F" };
    default:
      return undefined;
  }
}

/** The array or scalar that `call` would build, or `undefined` if it builds none of numbers or booleans. */
export function numpyValue(call: Call, file: ByteSource): LazyArray | number | boolean | undefined {
  const parts = partsOf(call);
  const type = parts?.type;
  if (!parts || !(type instanceof Call) || typeof type.args[0] !== "string") return undefined;
  const dtype = elementTypeNamed("numpy", type.args[0]);
  if (!dtype) return undefined;
  const bigEndian = Array.isArray(type.state) && type.state[1] === ">";
  const shape = Shape.safeParse(parts.shape).data;
  const bytes = bytesOf(parts.data);
  const malformed = (): Error => file.damaged("a NumPy array's bytes do not match its shape");
  if (!shape || bytes === undefined) throw malformed();
  const storage = sourceOf(file.name, bytes);
  if (storage.size !== byteCount({ dtype, shape })) throw malformed();

  if (shape.length > 0 || bytes instanceof ByteSource) {
    return arrayIn(storage, {
      dtype,
      shape,
      bigEndian,
      strides: parts.columnMajor ? columnMajorStrides(shape) : undefined,
    });
  }
  const own = typeof bytes === "string" ? latin1Bytes(bytes) : bytes.slice();
  const [scalar] = new NdArray(bigEndian ? swapBytes(own, own.length) : own, shape, dtype).doubles();
  return dtype === "bool" ? scalar !== 0 : scalar;
}
