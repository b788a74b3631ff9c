import { open } from "node:fs/promises";
import { InputError } from "@reverie/base";
import { blame } from "../files.js";

/** A record is its length in 8 bytes, a 4-byte checksum, its bytes, and another checksum. */
const [HEAD_BYTES, TAIL_BYTES] = [12, 4];

export function damaged(path: string, cause: string): InputError {
  return new InputError(`${path}: ${cause}; download and unpack it again`);
}

/** The `tf.train.Example`s of a TFRecord file: by feature name, the bytes of its first string or its packed floats. */
export async function* readExamples(path: string): AsyncGenerator<Map<string, Buffer>> {
  const file = await open(path).catch(blame(path));
  try {
    const { size } = await file.stat();
    for (let position = 0; position < size; ) {
      const { buffer: head } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, position);
      const length = Number(head.readBigUInt64LE());
      if (position + HEAD_BYTES + length + TAIL_BYTES > size) throw damaged(path, "its last record is cut short");
      const { buffer } = await file.read(Buffer.alloc(length), 0, length, position + HEAD_BYTES);
      position += HEAD_BYTES + length + TAIL_BYTES;
      yield featuresOf(buffer, path);
    }
  } finally {
    await file.close();
  }
}

/** Example { Features { repeated entry { name, Feature { list { values } } } } } */
function featuresOf(example: Buffer, path: string): Map<string, Buffer> {
  const features = new Map<string, Buffer>();
  for (const entry of fieldsOf(example, path).flatMap((all) => fieldsOf(all, path))) {
    const [name, feature] = fieldsOf(entry, path);
    const values =
      feature &&
      fieldsOf(feature, path)
        .flatMap((list) => fieldsOf(list, path))
        .at(0);
    if (values) features.set(name.toString(), values);
  }
  return features;
}

/** The fields of a protocol buffer message, in order. At every level of an Example they are all length-delimited. */
function fieldsOf(message: Buffer, path: string): Buffer[] {
  const fields: Buffer[] = [];
  let at = 0;
  const varint = (): number => {
    let value = 0;
    for (let scale = 1; at < message.length; scale *= 128) {
      value += (message[at] & 127) * scale;
      if (message[at++] < 128) return value;
    }
    return Number.NaN;
  };
  while (at < message.length) {
    const [tag, length] = [varint(), varint()];
    if (tag % 8 !== 2 || !(at + length <= message.length)) throw damaged(path, "a record is not a tf.train.Example");
    fields.push(message.subarray(at, at + length));
    at += length;
  }
  return fields;
}
