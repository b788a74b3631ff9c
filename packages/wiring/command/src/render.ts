import { printable, printableLines } from "./text.js";

type Fields = Readonly<Record<string, unknown>>;

const LINE_WIDTH = 100;

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Typed arrays, sets, maps and big integers as the plain data that JSON can hold. */
function plain(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Map) return plain(Object.fromEntries(value));
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== "object" || value === null) return value;
  if (isIterable(value)) return Array.from(value, plain);
  const present = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(present.map(([name, field]) => [name, plain(field)]));
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function inline(value: unknown): string {
  if (value === undefined || value === null) return "-";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return String(Math.abs(value) >= 1e4 ? Math.round(value) : +value.toPrecision(5));
  if (Array.isArray(value)) return value.map(nested).join(", ") || "none";
  if (!isFields(value)) return printable(String(value));
  return inline(Object.entries(value).map(([name, field]) => `${name} ${nested(field)}`));
}

function nested(value: unknown): string {
  return typeof value === "object" && value !== null ? `(${inline(value)})` : inline(value);
}

function table(rows: readonly Fields[]): string[] {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const columns = names.map((name) => {
    const cells = [printable(name), ...rows.map((row) => inline(row[name]))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const numeric = rows.every((row) => typeof (row[name] ?? 0) === "number");
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const line = (row: number): string => columns.map((cells) => cells[row]).join("  ");
  return Array.from({ length: rows.length + 1 }, (_, row) => line(row).trimEnd());
}

/** The lines of a value that needs several, or nothing for one that fits beside its name. */
function block(value: unknown): string[] | undefined {
  if (isFields(value)) return Object.keys(value).length > 0 ? fieldLines(value) : undefined;
  if (!Array.isArray(value) || value.length === 0) return undefined;
  if (value.every(isFields)) return table(value);
  const isLongText = value.every((item) => typeof item === "string") && inline(value).length > LINE_WIDTH;
  return isLongText ? value.map(inline) : undefined;
}

function fieldLines(fields: Fields): string[] {
  const width = Math.max(...Object.keys(fields).map((name) => name.length));
  return Object.entries(fields).flatMap(([name, value]) => {
    const lines = block(value)?.map((line) => `  ${line}`);
    return lines ? [printable(name), ...lines] : `${printable(name).padEnd(width)}  ${inline(value)}`;
  });
}

/** A result for people: an object as lines of name and value, a list of objects as a table, a string as it is. */
export function renderResult(result: unknown): string {
  if (result === undefined) return "";
  if (typeof result === "string") return result;
  const data = plain(result);
  return block(data)?.join("\n") ?? inline(data);
}

export function renderJson(result: unknown): string {
  return printableLines(JSON.stringify(plain(result ?? {}), undefined, 2));
}
