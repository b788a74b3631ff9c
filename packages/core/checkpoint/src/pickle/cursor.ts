import { latin1Text, unsignedOf } from "../bytes.js";
import { requireHeaderSize } from "../limits.js";
import type { ByteSource } from "../source.js";

const WINDOW_BYTES = 2 ** 16;
/** Byte strings longer than this are left in the file until they are asked for. */
const EAGER_BYTES = 256;
const NEWLINE = 10;

/** Reads a file from front to back through a small window. */
export class Cursor {
  #window: Uint8Array = new Uint8Array();
  #windowStart = 0;
  #parsed = 0;
  position = 0;

  constructor(readonly source: ByteSource) {}

  /** The result is a view of the window. */
  async take(length: number): Promise<Uint8Array> {
    const { source, position } = this;
    if (!(length <= source.size - position)) throw source.damaged("the pickle ends early");
    this.#parsed += length;
    requireHeaderSize(source.name, this.#parsed);
    if (position + length > this.#windowStart + this.#window.length) {
      this.#window = await source.read(position, Math.min(source.size - position, Math.max(length, WINDOW_BYTES)));
      this.#windowStart = position;
    }
    this.position += length;
    return this.#window.subarray(position - this.#windowStart, this.position - this.#windowStart);
  }

  async unsigned(length: number): Promise<number> {
    return unsignedOf(await this.take(length));
  }

  /** Bytes that follow their count, which takes `countBytes`. */
  async counted(countBytes: number): Promise<Uint8Array> {
    return this.take(await this.unsigned(countBytes));
  }

  /** As `counted`, but a long run is passed over and not read. */
  async blob(countBytes: number): Promise<Uint8Array | ByteSource> {
    const length = await this.unsigned(countBytes);
    return length > EAGER_BYTES ? this.skip(length, "a byte string") : (await this.take(length)).slice();
  }

  skip(length: number, what: string): ByteSource {
    const part = this.source.slice(this.position, length, what);
    this.position += length;
    return part;
  }

  async line(): Promise<string> {
    const pieces: string[] = [];
    while (!pieces.at(-1)?.endsWith("\n")) {
      const rest = this.#window.subarray(this.position - this.#windowStart);
      pieces.push(latin1Text(await this.take(rest.indexOf(NEWLINE) + 1 || rest.length || 1)));
    }
    return pieces.join("").slice(0, -1);
  }
}
