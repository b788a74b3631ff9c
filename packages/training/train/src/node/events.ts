import { appendFile, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { fileError } from "@reverie/base/node";
import type { Size } from "@reverie/media";
import { PbfWriter } from "pbf";
import type { Metrics } from "../recipe.js";

// TensorBoard's event files: TFRecords of the messages in event.proto and summary.proto, by field number.

const CASTAGNOLI = 0x82f63b78;
const REMAINDERS = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? CASTAGNOLI : 0);
  return value;
});

function maskedChecksum(bytes: Uint8Array): number {
  const crc = ~bytes.reduce((sum, byte) => (sum >>> 8) ^ REMAINDERS[(sum ^ byte) & 0xff], -1);
  return (((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0;
}

function record(contents: Uint8Array): Buffer {
  const bytes = Buffer.alloc(16 + contents.length);
  bytes.writeBigUInt64LE(BigInt(contents.length));
  bytes.writeUInt32LE(maskedChecksum(bytes.subarray(0, 8)), 8);
  bytes.set(contents, 12);
  bytes.writeUInt32LE(maskedChecksum(contents), 12 + contents.length);
  return bytes;
}

const SESSION_START = 1;

/** One call of training writes one file, so a resumed run has several. */
export class EventFile {
  /** The first step that this call takes. */
  firstStep = 0;
  readonly #folder: string;
  readonly #name = `events.out.tfevents.${Date.now()}.reverie`;
  readonly #pending: Buffer[] = [];
  #hasBegun = false;

  constructor(folder: string) {
    this.#folder = folder;
  }

  scalars(step: number, metrics: Metrics): void {
    this.#summary(step, Object.keys(metrics), (pbf, tag) => pbf.writeFloatField(2, metrics[tag]));
  }

  /** A PNG or a GIF. */
  image(step: number, tag: string, { width, height }: Size, encoded: Uint8Array): void {
    const writeImage = (_: undefined, pbf: PbfWriter): void => {
      for (const [field, value] of [height, width, 3].entries()) pbf.writeVarintField(field + 1, value);
      pbf.writeBytesField(4, encoded);
    };
    this.#summary(step, [tag], (pbf) => pbf.writeMessage(4, writeImage, undefined));
  }

  async flush(): Promise<void> {
    if (this.#pending.length === 0) return;
    const path = join(this.#folder, this.#name);
    try {
      await mkdir(this.#folder, { recursive: true });
      await appendFile(path, Buffer.concat(this.#pending.splice(0)));
    } catch (error) {
      throw fileError(path, error);
    }
  }

  #summary(step: number, tags: readonly string[], writeValue: (pbf: PbfWriter, tag: string) => void): void {
    if (!this.#hasBegun) {
      this.#hasBegun = true;
      this.#event(0, (pbf) => pbf.writeStringField(3, "brain.Event:2"));
      // This makes readers forget what an earlier file holds from this step on, which a resume takes again.
      this.#event(this.firstStep, (pbf) =>
        pbf.writeMessage(7, () => pbf.writeVarintField(1, SESSION_START), undefined),
      );
    }
    const writeTagged = (tag: string, pbf: PbfWriter): void => {
      pbf.writeStringField(1, tag);
      writeValue(pbf, tag);
    };
    const writeAll = (_: undefined, pbf: PbfWriter): void => {
      for (const tag of tags) pbf.writeMessage(1, writeTagged, tag);
    };
    this.#event(step, (pbf) => pbf.writeMessage(5, writeAll, undefined));
  }

  #event(step: number, write: (pbf: PbfWriter) => void): void {
    const pbf = new PbfWriter();
    pbf.writeDoubleField(1, Date.now() / 1000);
    pbf.writeVarintField(2, step);
    write(pbf);
    this.#pending.push(record(pbf.finish()));
  }
}
