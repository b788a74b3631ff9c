import { InputError, type TaskOptions } from "@reverie/base";
import { platform } from "#platform";
import { requireArraySize } from "./limits.js";
import { blobFile, isWebUrl, type RawFile } from "./platform/platform.js";

/** A path, a URL, an `hf:` name, or a file's contents. */
export type FileInput = string | URL | Uint8Array | Blob;

/** A file or a part of one. Nothing can be read from outside it, whatever its header claims. */
export class ByteSource {
  readonly name: string;
  readonly size: number;
  readonly #file: RawFile;

  constructor(name: string, file: RawFile) {
    this.name = name;
    this.size = file.size;
    this.#file = file;
  }

  static of(name: string, bytes: Uint8Array): ByteSource {
    const read = async (offset: number, length: number): Promise<Uint8Array> =>
      new Uint8Array(bytes.subarray(offset, offset + length));
    return new ByteSource(name, { size: bytes.length, read });
  }

  /** `what` names the part in the message if the file does not hold it. */
  slice(offset: number, size: number, what = "a part"): ByteSource {
    if (!(offset >= 0 && size >= 0 && offset + size <= this.size)) {
      throw this.damaged(`${what} claims more bytes than the file holds`);
    }
    return new ByteSource(this.name, { size, read: (start, length) => this.#file.read(offset + start, length) });
  }

  async read(offset = 0, length = this.size - offset): Promise<Uint8Array> {
    const part = this.slice(offset, length);
    requireArraySize(this.name, length);
    return part.#file.read(0, length);
  }

  /** Up to `length` bytes from the start. */
  head(length: number): Promise<Uint8Array> {
    return this.read(0, Math.min(length, this.size));
  }

  damaged(cause: string): InputError {
    return new InputError(`${this.name}: ${cause}; the file is damaged or incomplete, so get a new copy`);
  }
}

export async function openSource(file: FileInput, options: TaskOptions): Promise<ByteSource> {
  options.signal?.throwIfAborted();
  if (file instanceof Uint8Array) return ByteSource.of("the given bytes", file);
  if (file instanceof Blob) return new ByteSource(file instanceof File ? file.name : "the given blob", blobFile(file));
  const location = await platform.resolve(String(file), options);
  const source = await findSource(location, options);
  if (!source) throw new InputError(`${location}: no such file; check the path`);
  return source;
}

/** The file at a path or web URL, if there is one. */
export async function findSource(location: string, options: TaskOptions): Promise<ByteSource | undefined> {
  const file = await platform.open(location, options);
  return file && new ByteSource(location, file);
}

/** A file or folder inside a path, URL or `hf:` name. A URL keeps its query. */
export function locationIn(folder: string, name: string): string {
  if (!isWebUrl(folder)) return folder === "" ? name : `${folder.replace(/[/\\]$/, "")}/${name}`;
  const url = new URL(folder);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/${name}`;
  return url.href;
}

export function locationBeside(file: string, name: string): string {
  if (!isWebUrl(file)) return file.replace(/[^/\\]*$/, () => name);
  const url = new URL(file);
  url.pathname = url.pathname.replace(/[^/]*$/, () => name);
  return url.href;
}
