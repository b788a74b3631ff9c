import { roundToEven } from "@reverie/base";

const SMALLEST_NORMAL = 2 ** -14;
const INFINITY = 0x7c00;

/** The bits of the nearest IEEE 754 half-precision numbers. Node 20 has no Float16Array. */
export function toHalf(values: Float32Array): Uint16Array {
  const words = new Uint32Array(values.buffer, values.byteOffset, values.length);
  return new Uint16Array(values.length).map((_, i) => {
    const size = Math.abs(values[i]);
    if (Number.isNaN(size)) return INFINITY + 0x200;
    const exponent = size < SMALLEST_NORMAL ? -14 : ((words[i] >>> 23) & 0xff) - 127;
    // A significand that rounds up to 2¹¹ carries into the exponent, as it should.
    const bits = (exponent + 14) * 0x400 + roundToEven(size * 2 ** (10 - exponent));
    return ((words[i] >>> 16) & 0x8000) | Math.min(INFINITY, bits);
  });
}
