import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "@reverie/base";
import { fileError } from "@reverie/base/node";

/** Fills `target` from a cache file. These reads are small and mostly from memory, where waiting costs more. */
export function readInto<T extends NodeJS.TypedArray>(file: string, position: number, target: T): T {
  let handle: number | undefined;
  try {
    handle = openSync(file, "r");
    if (readSync(handle, target, 0, target.byteLength, position) === target.byteLength) return target;
    throw new InputError(`${file}: this cache file has been cut short; delete its folder and run again`);
  } catch (error) {
    throw fileError(file, error);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** For `promise.catch(blame(path))`. */
export function blame(path: string): (error: unknown) => never {
  return (error) => {
    throw fileError(path, error);
  };
}
