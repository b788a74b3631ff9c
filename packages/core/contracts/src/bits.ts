/** The bits that each codebook's codes are stored in. */
const widthsOf = (codebooks: readonly number[]): number[] => codebooks.map((size) => 32 - Math.clz32(size - 1));

export function packedLength(positions: number, codebooks: readonly number[]): number {
  return Math.ceil((positions * widthsOf(codebooks).reduce((sum, width) => sum + width)) / 8);
}

/** codes [..., M] end to end, lowest bit first. */
export function packBits(codes: ArrayLike<number>, codebooks: readonly number[]): Uint8Array {
  const widths = widthsOf(codebooks);
  const bytes = new Uint8Array(packedLength(codes.length / widths.length, codebooks));
  for (let i = 0, place = 0; i < codes.length; i++) {
    for (let bit = 0; bit < widths[i % widths.length]; bit++, place++) {
      bytes[place >>> 3] |= ((codes[i] >>> bit) & 1) << (place & 7);
    }
  }
  return bytes;
}

export function unpackBits(bytes: Uint8Array, positions: number, codebooks: readonly number[]): Int32Array {
  const widths = widthsOf(codebooks);
  const codes = new Int32Array(positions * widths.length);
  for (let i = 0, place = 0; i < codes.length; i++) {
    for (let bit = 0; bit < widths[i % widths.length]; bit++, place++) {
      codes[i] |= ((bytes[place >>> 3] >>> (place & 7)) & 1) << bit;
    }
  }
  return codes;
}
