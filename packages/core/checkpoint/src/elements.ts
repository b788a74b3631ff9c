import { shortFloatBits } from "@reverie/base";

/** Each element type's size, and its name in safetensors, NumPy and PyTorch's storage classes. */
export const ELEMENTS = {
  float64: { bytes: 8, safetensors: "F64", numpy: "f8", storage: "Double" },
  float32: { bytes: 4, safetensors: "F32", numpy: "f4", storage: "Float" },
  float16: { bytes: 2, safetensors: "F16", numpy: "f2", storage: "Half" },
  bfloat16: { bytes: 2, safetensors: "BF16", numpy: undefined, storage: "BFloat16" },
  int64: { bytes: 8, safetensors: "I64", numpy: "i8", storage: "Long" },
  int32: { bytes: 4, safetensors: "I32", numpy: "i4", storage: "Int" },
  int16: { bytes: 2, safetensors: "I16", numpy: "i2", storage: "Short" },
  int8: { bytes: 1, safetensors: "I8", numpy: "i1", storage: "Char" },
  uint64: { bytes: 8, safetensors: "U64", numpy: "u8", storage: undefined },
  uint32: { bytes: 4, safetensors: "U32", numpy: "u4", storage: undefined },
  uint16: { bytes: 2, safetensors: "U16", numpy: "u2", storage: undefined },
  uint8: { bytes: 1, safetensors: "U8", numpy: "u1", storage: "Byte" },
  bool: { bytes: 1, safetensors: "BOOL", numpy: "b1", storage: "Bool" },
} as const;

export type ElementType = keyof typeof ELEMENTS;

export type NumericArray =
  Float64Array | Float32Array | Int32Array | Int16Array | Int8Array | Uint32Array | Uint16Array | Uint8Array;

export function isElementType(name: string): name is ElementType {
  return Object.hasOwn(ELEMENTS, name);
}

export const ELEMENT_TYPES = Object.keys(ELEMENTS).filter(isElementType);

export function elementTypeNamed(format: "safetensors" | "numpy" | "storage", name: string): ElementType | undefined {
  return ELEMENT_TYPES.find((type) => ELEMENTS[type][format] === name);
}

/** The types that JavaScript has an array of numbers for. */
const NATIVE = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  int16: Int16Array,
  int8: Int8Array,
  uint32: Uint32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};

export function elementTypeOf(values: NumericArray): ElementType {
  const [name] = Object.entries(NATIVE).find(([, Class]) => values instanceof Class) ?? [];
  return ELEMENT_TYPES.find((type) => type === name) ?? "uint8";
}

function halfToNumber(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

let halves: Float32Array | undefined;

/** The numbers that `bytes` hold: a view where JavaScript has the type, and otherwise a wider copy. */
export function decodeElements(bytes: Uint8Array, type: ElementType): NumericArray {
  const size = ELEMENTS[type].bytes;
  const { buffer, byteOffset } = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
  const length = bytes.length / size;
  switch (type) {
    case "float16": {
      halves ??= new Float32Array(2 ** 16).map((_, bits) => halfToNumber(bits));
      const values = new Float32Array(new Uint16Array(buffer, byteOffset, length));
      for (let i = 0; i < length; i++) values[i] = halves[values[i]];
      return values;
    }
    case "bfloat16": {
      const words = new Uint32Array(new Uint16Array(buffer, byteOffset, length));
      for (let i = 0; i < length; i++) words[i] <<= 16;
      return new Float32Array(words.buffer);
    }
    case "int64":
    case "uint64": {
      const words = new Uint32Array(buffer, byteOffset, 2 * length);
      const high = type === "int64" ? new Int32Array(buffer, byteOffset, 2 * length) : words;
      return new Float64Array(length).map((_, i) => high[2 * i + 1] * 2 ** 32 + words[2 * i]);
    }
    case "bool":
      return bytes;
    default: {
      const Class: new (buffer: ArrayBufferLike, offset: number, length: number) => NumericArray = NATIVE[type];
      return new Class(buffer, byteOffset, length);
    }
  }
}

export function encodeElements(values: NumericArray, type: ElementType): Uint8Array {
  const { buffer, byteOffset, byteLength } = type === elementTypeOf(values) ? values : convert(values, type);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function convert(values: NumericArray, type: ElementType): ArrayBufferView {
  switch (type) {
    case "float16":
    case "bfloat16":
      return new Uint16Array(values.length).map((_, i) => shortFloatBits(values[i], type === "float16" ? 10 : 7));
    case "int64":
    case "uint64":
      return new BigInt64Array(values.length).map((_, i) => BigInt(values[i]));
    case "bool":
      return new Uint8Array(values.length).map((_, i) => Number(values[i] !== 0));
    default: {
      const Class: new (values: ArrayLike<number>) => NumericArray = NATIVE[type];
      const converted = new Class(values);
      const lost = type.startsWith("float") ? undefined : values.find((value, i) => value !== converted[i]);
      if (lost !== undefined) throw new RangeError(`${lost} does not fit ${type}`);
      return converted;
    }
  }
}
