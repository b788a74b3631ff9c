import { formatBytes, InputError } from "@reverie/base";
import { platform } from "#platform";

/** The part of a file that is parsed, as opposed to the arrays' contents. */
const MAX_HEADER_BYTES = 100_000_000;
/** The longest typed array that Node 20 makes. */
const MAX_ARRAY_BYTES = 2 ** 32;
export const MAX_AXES = 64;
export const MAX_PICKLE_VALUES = 10_000_000;
export const MAX_PICKLE_LEVELS = 200;

export function pastLimit(name: string, what: string): InputError {
  return new InputError(`${name}: ${what}; the file is damaged, or not meant for this reader`);
}

export function requireHeaderSize(name: string, bytes: number): void {
  if (bytes > MAX_HEADER_BYTES) {
    throw pastLimit(name, `its header is larger than the limit of ${formatBytes(MAX_HEADER_BYTES)}`);
  }
}

export function requireMemory(name: string, bytes: number): void {
  const limit = platform.memoryLimit();
  if (bytes > limit) {
    const need = `needs ${formatBytes(bytes)} of memory but this machine has ${formatBytes(limit)}`;
    throw new InputError(`${name}: ${need}; use a smaller model or a larger machine`);
  }
}

export function requireArraySize(name: string, bytes: number): void {
  requireMemory(name, bytes);
  if (bytes > MAX_ARRAY_BYTES) {
    const limit = `the limit of ${formatBytes(MAX_ARRAY_BYTES)} for one array`;
    throw new InputError(`${name}: an array of ${formatBytes(bytes)} is larger than ${limit}; split it`);
  }
}
