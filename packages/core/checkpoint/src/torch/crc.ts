const POLYNOMIAL = 0xedb88320;

/** Four tables of 256: the remainder of a byte that has 0 to 3 more bytes after it. */
function remainders(): Int32Array {
  return Int32Array.from({ length: 4 * 256 }, (_, index) => {
    let value = index & 0xff;
    for (let bit = 0; bit < 8 * (1 + (index >> 8)); bit++) value = (value >>> 1) ^ (value & 1 ? POLYNOMIAL : 0);
    return value;
  });
}

const TABLE = remainders();

/** The CRC-32 of zip archives, four bytes at a time. Browsers have none built in. */
export function crc32(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [crc, at] = [-1, 0];
  for (; at + 4 <= bytes.length; at += 4) {
    const word = crc ^ words.getInt32(at, true);
    crc =
      TABLE[768 + (word & 0xff)] ^
      TABLE[512 + ((word >>> 8) & 0xff)] ^
      TABLE[256 + ((word >>> 16) & 0xff)] ^
      TABLE[word >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ TABLE[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}
