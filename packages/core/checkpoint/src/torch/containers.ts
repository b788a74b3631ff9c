import { InputError } from "@reverie/base";
import { latin1Text } from "../bytes.js";
import { ELEMENTS } from "../elements.js";
import { requireHeaderSize } from "../limits.js";
import { Cursor } from "../pickle/cursor.js";
import { unpickle } from "../pickle/machine.js";
import { toPlain } from "../pickle/plain.js";
import { ByteSource } from "../source.js";
import { storageOf, tensorOf } from "./tensors.js";
import { openZip } from "./zip.js";

const LEGACY_MAGIC = 0x1950a86a20f9469cfc6cn;
const LEGACY_VERSION = 1001;

/** The form of PyTorch 1.6 and later: one folder of any name, with `data.pkl` and a file for each storage. */
export async function readTorchZip(file: ByteSource, signal?: AbortSignal): Promise<unknown> {
  const entries = [...(await openZip(file))];
  const main = entries.find(([name]) => /^([^/]*\/)?data\.pkl$/.test(name));
  if (!main)
    throw new InputError(
      `${file.name}: a zip archive that torch.save did not write; unpack it and name the checkpoint inside`,
    );
  const [mainName, pickle] = main;
  const folder = mainName.slice(0, -"data.pkl".length);
  const under = (prefix: string): Map<string, ByteSource> =>
    new Map(
      entries.filter(([name]) => name.startsWith(prefix)).map(([name, bytes]) => [name.slice(prefix.length), bytes]),
    );

  requireHeaderSize(file.name, pickle.size);
  const { value } = await unpickle(new Cursor(ByteSource.of(file.name, await pickle.read())), signal);
  const order = await under(folder).get("byteorder")?.head(3);
  const storages = { file, byKey: under(`${folder}data/`), bigEndian: order && latin1Text(order) === "big" };
  return toPlain(value, file, (call) => tensorOf(call, storages));
}

/**
 * A plain pickle, or the older form of torch.save. That is five pickles (a magic number, a version, facts about the
 * system, the data, the storages' keys) and then each storage, after its number of elements.
 */
export async function readTorchLegacy(file: ByteSource, signal?: AbortSignal): Promise<unknown> {
  const cursor = new Cursor(file);
  const first = await unpickle(cursor, signal);
  if (first.value !== LEGACY_MAGIC) return toPlain(first.value, file);
  if ((await unpickle(cursor, signal)).value !== LEGACY_VERSION) throw file.damaged("its version is unknown");
  await unpickle(cursor, signal);
  const { value, persistentIds } = await unpickle(cursor, signal);
  const keys = (await unpickle(cursor, signal)).value;
  if (!Array.isArray(keys) || !keys.every((key) => typeof key === "string")) {
    throw file.damaged("its list of storages is malformed");
  }

  const types = new Map(persistentIds.flatMap((id) => storageOf(id) ?? []).map(({ key, dtype }) => [key, dtype]));
  const byKey = new Map<string, ByteSource>();
  for (const key of keys) {
    const dtype = types.get(key);
    if (!dtype)
      throw new InputError(`${file.name}: storage ${key} has no supported type; save it again with a newer PyTorch`);
    byKey.set(key, cursor.skip((await cursor.unsigned(8)) * ELEMENTS[dtype].bytes, `storage ${key}`));
  }
  return toPlain(value, file, (call) => tensorOf(call, { file, byKey }));
}
