import { InputError } from "@reverie/base";

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

const SEPARATORS = ["\t", ";", ",", "|"];

/** A cell is quoted only if it begins with a quote, and a doubled quote inside it stands for one. */
function splitRows(text: string, separator: string): Row[] {
  const cell = new RegExp(` *"((?:[^"]|"")*)" *(?=[${separator}\\n])|([^${separator}\\n]*)`, "y");
  const rows: Row[] = [];
  for (let line = 1; cell.lastIndex < text.length; ) {
    const start = cell.lastIndex;
    const cells: string[] = [];
    do {
      const [, quoted, plain] = cell.exec(text) ?? [];
      cells.push((quoted?.replaceAll('""', '"') ?? plain ?? "").trim());
    } while (text[cell.lastIndex++] === separator);
    if (cells.some((value) => value !== "")) rows.push({ line, cells });
    line += text.slice(start, cell.lastIndex).split("\n").length - 1;
  }
  return rows;
}

/** The rows that are not empty, under each separator that spreadsheets use, or the one that the file names. */
export function readTables(content: string, name: string): { separator: string; rows: Row[] }[] {
  if (content.includes("\0")) throw new InputError(`${name}: not a text file; save the sheet as CSV`);
  const text = `${content.split("\u001a", 1)[0].replace(/\r\n?/g, "\n").replaceAll("\ufeff", "")}\n`;
  const named = /^"?sep=([\t;,|])/i.exec(text)?.[1];
  return (named ? [named] : SEPARATORS).map((separator) => ({ separator, rows: splitRows(text, separator) }));
}
