import { latin1Text, utf8Text, viewOf } from "../bytes.js";
import type { Cursor } from "./cursor.js";
import { Op } from "./opcodes.js";
import { Dict, Global, type Pickled } from "./values.js";

/** Python's own limit on the digits of a number that it parses. */
const MAX_DIGITS = 4300;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const FLOAT_WORDS = new Map(Object.entries({ inf: Infinity, "-inf": -Infinity, nan: Number.NaN }));

function narrow(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

async function decimal(cursor: Cursor): Promise<Pickled> {
  const text = await cursor.line();
  if (text === "00" || text === "01") return text === "01";
  if (text.length > MAX_DIGITS || !/^-?\d+L?$/.test(text)) throw cursor.source.damaged("an integer is malformed");
  return narrow(BigInt(text.replace("L", "")));
}

async function float(cursor: Cursor): Promise<number> {
  const text = await cursor.line();
  if (!FLOAT_WORDS.has(text) && Number.isNaN(Number(text))) throw cursor.source.damaged("a number is malformed");
  return FLOAT_WORDS.get(text) ?? Number(text);
}

/** Little-endian two's complement of any length. */
async function long(cursor: Cursor, countBytes: number): Promise<Pickled> {
  const bytes = await cursor.counted(countBytes);
  if (bytes.length > MAX_DIGITS) throw cursor.source.damaged("an integer is malformed");
  const unsigned = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return narrow(BigInt.asIntN(8 * bytes.length, unsigned));
}

/** A Python 2 string as `repr` writes it. */
function unquote(text: string): string {
  return text
    .slice(1, -1)
    .replace(/\\(?:x([\da-f]{2})|(.))/gi, (_, hex: string | undefined, letter: string) =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
    );
}

function unescapeUnicode(text: string): string {
  return text.replace(/\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/g, (code) =>
    String.fromCodePoint(Number.parseInt(code.slice(2), 16)),
  );
}

export async function readGlobal(cursor: Cursor): Promise<Global> {
  return new Global(`${await cursor.line()}.${await cursor.line()}`);
}

/** The instructions that push one value and take nothing from the stack. */
export const LITERALS: Readonly<Partial<Record<number, (cursor: Cursor) => Pickled | Promise<Pickled>>>> = {
  [Op.NONE]: () => null,
  [Op.NEWTRUE]: () => true,
  [Op.NEWFALSE]: () => false,
  [Op.EMPTY_LIST]: () => [],
  [Op.EMPTY_TUPLE]: () => [],
  [Op.EMPTY_SET]: () => [],
  [Op.EMPTY_DICT]: () => new Dict(),
  [Op.GLOBAL]: readGlobal,
  [Op.INT]: decimal,
  [Op.LONG]: decimal,
  [Op.BININT1]: (cursor) => cursor.unsigned(1),
  [Op.BININT2]: (cursor) => cursor.unsigned(2),
  [Op.BININT]: async (cursor) => (await cursor.unsigned(4)) | 0,
  [Op.LONG1]: (cursor) => long(cursor, 1),
  [Op.LONG4]: (cursor) => long(cursor, 4),
  [Op.FLOAT]: float,
  [Op.BINFLOAT]: async (cursor) => viewOf(await cursor.take(8)).getFloat64(0),
  [Op.STRING]: async (cursor) => unquote(await cursor.line()),
  [Op.SHORT_BINSTRING]: async (cursor) => latin1Text(await cursor.counted(1)),
  [Op.BINSTRING]: async (cursor) => latin1Text(await cursor.counted(4)),
  [Op.UNICODE]: async (cursor) => unescapeUnicode(await cursor.line()),
  [Op.SHORT_BINUNICODE]: async (cursor) => utf8Text(await cursor.counted(1)),
  [Op.BINUNICODE]: async (cursor) => utf8Text(await cursor.counted(4)),
  [Op.BINUNICODE8]: async (cursor) => utf8Text(await cursor.counted(8)),
  [Op.SHORT_BINBYTES]: (cursor) => cursor.blob(1),
  [Op.BINBYTES]: (cursor) => cursor.blob(4),
  [Op.BINBYTES8]: (cursor) => cursor.blob(8),
  [Op.BYTEARRAY8]: (cursor) => cursor.blob(8),
};
