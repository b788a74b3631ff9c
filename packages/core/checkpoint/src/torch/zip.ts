import { InputError } from "@reverie/base";
import { latin1Text, unsignedOf, utf8Text } from "../bytes.js";
import { requireArraySize, requireHeaderSize } from "../limits.js";
import { ByteSource } from "../source.js";
import { crc32 } from "./crc.js";

// Signatures and offsets are those of PKWARE's APPNOTE.TXT, section 4.3.
export const LOCAL_HEADER = "PK\x03\x04";
const DIRECTORY_ENTRY = "PK\x01\x02";
const END = "PK\x05\x06";
const ZIP64_LOCATOR = "PK\x06\x07";
const ZIP64_FIELD = 1;
/** In a 32-bit field: the value is in the zip64 field instead. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const MAX_DEFLATE_RATIO = 1032;

interface Entry {
  readonly name: string;
  readonly method: number;
  /** 0 where torch.save was told not to compute it. */
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const field = (bytes: Uint8Array, offset: number, length: number): number =>
  unsignedOf(bytes.subarray(offset, offset + length));
const hasSignature = (bytes: Uint8Array, signature: string): boolean => latin1Text(bytes.subarray(0, 4)) === signature;

/** An archive's files by name. Any range of an uncompressed one can be read without the rest, unchecked. */
export async function openZip(archive: ByteSource): Promise<Map<string, ByteSource>> {
  const files = new Map<string, ByteSource>();
  for (let rest = await readDirectory(archive); rest.length > 0; ) {
    const nameEnd = 46 + field(rest, 28, 2);
    const extraEnd = nameEnd + field(rest, 30, 2);
    if (!hasSignature(rest, DIRECTORY_ENTRY) || extraEnd > rest.length) {
      throw archive.damaged("the zip directory is malformed");
    }
    const wide = zip64Values(rest.subarray(nameEnd, extraEnd));
    const [size, packedSize, offset] = [24, 20, 42]
      .map((at) => field(rest, at, 4))
      .map((value) => (value === IN_ZIP64 ? (wide.shift() ?? value) : value));
    const name = utf8Text(rest.subarray(46, nameEnd));
    const [method, crc] = [field(rest, 10, 2), field(rest, 16, 4)];
    files.set(name, contentsOf(archive, { name, method, crc, size, packedSize, offset }));
    rest = rest.subarray(extraEnd + field(rest, 32, 2));
  }
  return files;
}

async function readDirectory(archive: ByteSource): Promise<Uint8Array> {
  // The end record has 22 bytes and a comment of up to 64 kB. A zip64 locator of 20 bytes may precede it.
  const tail = await archive.read(Math.max(0, archive.size - 42 - 0xffff));
  const end = latin1Text(tail).lastIndexOf(END, tail.length - 22);
  if (end < 20) throw archive.damaged("the zip archive has no end");
  let [size, offset] = [field(tail, end + 12, 4), field(tail, end + 16, 4)];
  if (hasSignature(tail.subarray(end - 20), ZIP64_LOCATOR)) {
    const record = await archive.read(field(tail, end - 12, 8), 56);
    [size, offset] = [field(record, 40, 8), field(record, 48, 8)];
  }
  requireHeaderSize(archive.name, size);
  return archive.slice(offset, size, "the zip directory").read();
}

function zip64Values(extra: Uint8Array): number[] {
  for (let at = 0; at < extra.length; at += 4 + field(extra, at + 2, 2)) {
    if (field(extra, at, 2) !== ZIP64_FIELD) continue;
    const count = Math.min(3, Math.floor(field(extra, at + 2, 2) / 8));
    return Array.from({ length: count }, (_, i) => field(extra, at + 4 + 8 * i, 8));
  }
  return [];
}

function contentsOf(archive: ByteSource, { name, method, crc, size, packedSize, offset }: Entry): ByteSource {
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`${archive.name}: zip method ${method} is not supported; use the file that torch.save wrote`);
  }
  if (offset + packedSize > archive.size || size > packedSize * (method === STORED ? 1 : MAX_DEFLATE_RATIO)) {
    throw archive.damaged(`"${name}" claims more bytes than the file holds`);
  }
  async function read(start: number, length: number): Promise<Uint8Array> {
    const header = await archive.read(offset, 30);
    if (!hasSignature(header, LOCAL_HEADER)) throw archive.damaged(`"${name}" is not where the zip directory says`);
    const packed = archive.slice(offset + 30 + field(header, 26, 2) + field(header, 28, 2), packedSize, `"${name}"`);
    if (method === STORED && length < size) return packed.read(start, length);
    const whole = await (method === STORED ? packed.read(0, size) : inflate(packed, size));
    if (crc !== 0 && crc32(whole) !== crc) throw archive.damaged(`the checksum of "${name}" differs`);
    return length < size ? whole.slice(start, start + length) : whole;
  }
  return new ByteSource(archive.name, { size, read });
}

/** torch.save never compresses, but an archive may have been packed again. */
async function inflate(packed: ByteSource, size: number): Promise<Uint8Array> {
  requireArraySize(packed.name, size);
  const bytes = new Uint8Array(size);
  let filled = 0;
  const output = new WritableStream<Uint8Array>({
    write(chunk) {
      // Throws as soon as there is more than the directory declared.
      bytes.set(chunk, filled);
      filled += chunk.length;
    },
  });
  const stream = new Blob([await packed.read()]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  const failed = await stream.pipeTo(output).then(
    () => filled !== size,
    () => true,
  );
  if (failed) throw packed.damaged("a compressed part cannot be unpacked");
  return bytes;
}
