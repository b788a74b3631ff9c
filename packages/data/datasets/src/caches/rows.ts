import { constants } from "node:fs";
import { mkdir, open } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { TaskOptions } from "@reverie/base";
import { cacheFolder, requireDiskSpace } from "@reverie/base/node";
import { z } from "zod";
import { cacheError, readInto, recall, remember, sizeOf } from "../files.js";

const CACHE_VERSION = 1;
const SAVE_EVERY_MS = 10_000;

const Header = z.object({
  /** The rows at positions 0 … filled − 1 of the order are there. */
  filled: z.int(),
  bytes: z.int(),
  dtype: z.enum(["float32", "int32"]),
  shape: z.array(z.int()),
});

export interface Rows {
  readonly values: Float32Array | Int32Array;
  /** Of one row. */
  readonly shape: readonly number[];
}

export interface FillPlan extends TaskOptions {
  readonly task: string;
  /** Rows to have at most, and before the deadline counts. */
  readonly most: number;
  readonly least: number;
  readonly deadline: number;
  readonly batchSize: number;
  /** The row that is computed `position`-th. */
  readonly order: (position: number) => number;
  readonly compute: (rows: readonly number[]) => Promise<Rows>;
}

/** Arrays of one shape on disk, computed in a fixed order that can be broken off and taken up again. */
export class RowCache {
  private constructor(
    readonly file: string,
    private header: z.output<typeof Header>,
  ) {}

  static open(key: string, folder = cacheFolder()): RowCache {
    const file = join(folder, "derived", `${key}-${CACHE_VERSION}.bin`);
    const header = recall(`${file}.json`, Header);
    const intact = header && sizeOf(file) >= header.bytes;
    return new RowCache(file, intact ? header : { filled: 0, bytes: 0, dtype: "float32", shape: [] });
  }

  get filled(): number {
    return this.header.filled;
  }

  async fill(plan: FillPlan): Promise<void> {
    const { task, most, least, deadline, batchSize, order, compute } = plan;
    const wanted = (): boolean => this.filled < most && (this.filled < least || performance.now() < deadline);
    if (!wanted()) return;
    const fail = (error: unknown): never => {
      throw cacheError(this.file, error);
    };
    await mkdir(dirname(this.file), { recursive: true }).catch(fail);
    const handle = await open(this.file, constants.O_RDWR | constants.O_CREAT).catch(fail);
    let saved = performance.now();
    // The header only ever counts rows that have reached the disk.
    const save = async (): Promise<void> => {
      await handle.datasync().catch(fail);
      remember(`${this.file}.json`, this.header);
      saved = performance.now();
    };
    try {
      while (wanted()) {
        plan.signal?.throwIfAborted();
        const rows = Array.from({ length: Math.min(batchSize, most - this.filled) }, (_, i) => order(this.filled + i));
        const { values, shape } = await compute(rows);
        const size = 4 * lengthOf(shape);
        if (this.filled === 0 && deadline === Number.POSITIVE_INFINITY) {
          await requireDiskSpace(this.file, most * size, "use less footage, or point REVERIE_CACHE at a larger disk");
        }
        const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
        for (const [i, row] of rows.entries()) {
          for (let done = 0; done < size; ) {
            const write = handle.write(bytes, i * size + done, size - done, row * size + done);
            done += (await write.catch(fail)).bytesWritten;
          }
        }
        this.header = {
          filled: this.filled + rows.length,
          bytes: Math.max(this.header.bytes, (Math.max(...rows) + 1) * size),
          dtype: values instanceof Int32Array ? "int32" : "float32",
          shape: [...shape],
        };
        plan.onProgress?.({ task, done: this.filled, total: most });
        if (performance.now() > saved + SAVE_EVERY_MS) await save();
      }
    } finally {
      await save().finally(() => handle.close());
    }
  }

  read(rows: readonly number[]): Rows {
    const { dtype, shape } = this.header;
    const length = lengthOf(shape);
    const values = new (dtype === "int32" ? Int32Array : Float32Array)(rows.length * length);
    for (const [i, row] of rows.entries())
      readInto(this.file, 4 * row * length, values.subarray(i * length, (i + 1) * length));
    return { values, shape };
  }
}

function lengthOf(shape: readonly number[]): number {
  return shape.reduce((product, side) => product * side, 1);
}
