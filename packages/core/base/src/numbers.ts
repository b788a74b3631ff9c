export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The value that `share` of the others lie below, by linear interpolation. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const at = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below + (above - below) * (at - Math.floor(at));
}

/** Halves go to the even neighbour, as in Python and IEEE 754. */
export function roundToEven(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** The bits of a 16-bit float with so many fraction bits: 10 in float16, 7 in bfloat16. Node 20 has neither. */
export function shortFloatBits(value: number, fractionBits: number): number {
  const infinity = 0x8000 - 2 ** fractionBits;
  if (Number.isNaN(value)) return infinity + 2 ** (fractionBits - 1);
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  if (!Number.isFinite(value)) return sign | infinity;
  const least = 2 - 2 ** (14 - fractionBits);
  const exponent = Math.max(least, Math.floor(Math.log2(Math.abs(value))));
  const rounded = roundToEven(Math.abs(value) / 2 ** (exponent - fractionBits));
  // The leading 1 of a normal number, and any carry, spill into the exponent.
  return sign | Math.min(infinity, (exponent - least) * 2 ** fractionBits + rounded);
}
