import { access, constants } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "@reverie/base";
import type { Dataset as Hdf5Array, File as Hdf5File, Group as Hdf5Group } from "h5wasm/node";
import { blame } from "./files.js";

export type { Hdf5Array, Hdf5File, Hdf5Group };

const ARRAYS_KEPT = 4096;

type Library = typeof import("h5wasm/node");
let library: Promise<Library> | undefined;

/** Loaded on first use, since compiling it takes a tenth of a second. */
function loadLibrary(): Promise<Library> {
  library ??= compileLibrary();
  return library;
}

async function compileLibrary(): Promise<Library> {
  const hdf5 = await import("h5wasm/node");
  const module = await hdf5.ready;
  const plugins = join(dirname(createRequire(import.meta.url).resolve("h5wasm-plugins")), "plugins");
  module.insert_plugin_search_path(plugins, 0);
  module.activate_throwing_error_handler();
  return hdf5;
}

export async function createHdf5(path: string, write: (file: Hdf5File) => Promise<void>): Promise<void> {
  const { File } = await loadLibrary();
  try {
    const file = new File(resolve(path), "w");
    await write(file).catch((error: unknown) => {
      abandon(file);
      throw error;
    });
    file.close();
  } catch (error) {
    throw withSystemCode(error);
  }
}

function abandon(file: Hdf5File): void {
  try {
    file.close();
  } catch {
    // Closing writes too, and fails for the same reason, which the caller is about to report.
  }
}

/** The library gives a system error only as words within its stack of messages. */
function withSystemCode(error: unknown): unknown {
  const message = messageOf(error);
  if (!message.includes("HDF5-DIAG")) return error;
  const full = /no space left|quota exceeded|file too large/i.test(message);
  const code = full ? "ENOSPC" : /permission denied/i.test(message) ? "EACCES" : undefined;
  return Object.assign(new Error(`HDF5 could not write: ${lastCause(error)}`, { cause: error }), { code });
}

function lastCause(error: unknown): string {
  const message = messageOf(error);
  return [...message.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? message;
}

/** An HDF5 file whose every fault is an InputError that names it. */
export class Hdf5Reader {
  readonly #library: Library;
  readonly #file: Hdf5File;
  /** Finding an array and asking its type cost as much as reading a frame from it. */
  readonly #arrays = new Map<string, Hdf5Array>();

  private constructor(
    readonly path: string,
    hdf5: Library,
  ) {
    this.#library = hdf5;
    this.#file = this.#guard(() => new hdf5.File(resolve(path), "r"));
  }

  static async open(path: string): Promise<Hdf5Reader> {
    const hdf5 = await loadLibrary();
    // The library would call a file that has gone damaged.
    await access(path, constants.R_OK).catch(blame(path));
    return new Hdf5Reader(path, hdf5);
  }

  has(name: string): boolean {
    return this.#guard(() => this.#file.get(name) !== null);
  }

  attribute(name: string): unknown {
    return this.#guard(() => this.#file.attrs[name]?.json_value);
  }

  /** The number of entries in a group. */
  count(name: string): number {
    return this.keys(name).length;
  }

  keys(name: string): string[] {
    const group = this.#guard(() => this.#file.get(name));
    if (!(group instanceof this.#library.Group)) throw this.fault(`it has no group "${name}"`);
    return group.keys();
  }

  shape(name: string): readonly number[] {
    return this.#array(name).shape ?? [];
  }

  /** A whole array, or `count` rows of it from `row` on. */
  bytes(name: string, row?: number, count = 1): Uint8Array {
    const values = this.#values(name, row, count);
    if (values instanceof Uint8Array) return values;
    throw this.fault(`"${name}" does not hold 8-bit pixels`);
  }

  floats(name: string, row?: number): Float32Array {
    const values = this.#values(name, row);
    if (values instanceof Float32Array || values instanceof Float64Array) return Float32Array.from(values);
    throw this.fault(`"${name}" does not hold floats`);
  }

  integers(name: string): number[] {
    const values: unknown[] = [this.#guard(() => this.#array(name).json_value)].flat();
    if (values.every((value): value is number => Number.isSafeInteger(value))) return values;
    throw this.fault(`"${name}" does not hold whole numbers`);
  }

  /** An array of any numeric type and rank, flattened. */
  numbers(name: string): number[] {
    const flatten = (value: unknown): unknown[] => (Array.isArray(value) ? value.flatMap(flatten) : [value]);
    const values = flatten(this.#guard(() => this.#array(name).json_value));
    if (values.every((value) => typeof value === "number")) return values;
    throw this.fault(`"${name}" does not hold numbers`);
  }

  texts(name: string, row?: number): string[] {
    const values: unknown[] = [this.#values(name, row)].flat();
    if (values.every((value) => typeof value === "string")) return values;
    throw this.fault(`"${name}" does not hold text`);
  }

  fault(cause: string): InputError {
    return new InputError(`${this.path}: not a usable HDF5 dataset, since ${cause}; pack or download it again`);
  }

  close(): void {
    this.#file.close();
  }

  #array(name: string): Hdf5Array {
    const array = this.#arrays.get(name) ?? this.#describe(name);
    if (this.#arrays.size >= ARRAYS_KEPT) this.#arrays.clear();
    this.#arrays.set(name, array);
    return array;
  }

  /** A shard has an array for each frame, so what the name stands for is asked only when it is no array. */
  #describe(name: string): Hdf5Array {
    const array = new this.#library.Dataset(this.#file.file_id, name);
    try {
      void array.metadata;
      return array;
    } catch (error) {
      const isArray = this.#guard(() => this.#file.get(name)) instanceof this.#library.Dataset;
      throw this.fault(isArray ? `"${name}" is damaged (${lastCause(error)})` : `it has no array "${name}"`);
    }
  }

  #values(name: string, row?: number, count = 1): unknown {
    const array = this.#array(name);
    return this.#guard(() => (row === undefined ? array.value : array.slice([[row, row + count]])));
  }

  #guard<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof InputError
        ? error
        : this.fault(`it is damaged or of another format (${lastCause(error)})`);
    }
  }
}

/** Opens a file for the length of one call. */
export async function readHdf5<T>(path: string, read: (file: Hdf5Reader) => T): Promise<T> {
  const file = await Hdf5Reader.open(path);
  try {
    return read(file);
  } finally {
    file.close();
  }
}
