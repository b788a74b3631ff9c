import { shortFloatBits } from "@reverie/base";

const FRACTION_BITS = 10;

/** The bits of the nearest IEEE 754 half-precision numbers. */
export const toHalf = (values: Float32Array): Uint16Array =>
  new Uint16Array(values.length).map((_, i) => shortFloatBits(values[i], FRACTION_BITS));
