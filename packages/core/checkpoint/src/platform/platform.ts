import type { TaskOptions } from "@reverie/base";

export interface RawFile {
  readonly size: number;
  /** Returns bytes that the caller owns, at the start of their buffer. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export interface FileToWrite {
  readonly path: string;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** What differs between Node and browsers. */
export interface Platform {
  /** Turns `hf:` names and `file:` URLs into something that `open` takes. */
  resolve(location: string, options: TaskOptions): Promise<string>;
  /** Gives `undefined` if there is no such file. */
  open(location: string, options: TaskOptions): Promise<RawFile | undefined>;
  /** The names in a folder, or `undefined` for anything that is not one. */
  list(location: string): Promise<string[] | undefined>;
  /** No file is replaced until all are written. */
  write(files: readonly FileToWrite[]): Promise<void>;
  memoryLimit(): number;
}

export function isWebUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

export function blobFile(blob: Blob): RawFile {
  return {
    size: blob.size,
    read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
  };
}
