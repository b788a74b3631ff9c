import { dirname, posix, relative } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { readText } from "@reverie/base/node";
import { mediaKind } from "@reverie/media";
import { type Row, readTables } from "./table.js";

const CAPTION_TITLE = /caption|prompt|text|description|sentence/i;

/** A name as a sheet may give it: in any case, with either slash, and with a number's leading zeros lost. */
function plainName(name: string): string {
  const path = posix.normalize(name.replaceAll("\\", "/").normalize("NFKC").toLowerCase()).replace(/\/$/, "");
  return path.replace(/(^|\/)0+(?=\d+$)/, "$1");
}

/** The sources by each name that they go by: every tail of the path, with and without its extension. */
function indexSources(sources: readonly string[], folder: string): Map<string, Set<string>> {
  const index = new Map<string, Set<string>>();
  const spellings = (path: string): string[] =>
    (mediaKind(path) ? [path, path.replace(/\.[^.]*$/, "")] : [path]).map(plainName);
  for (const source of sources) {
    const parts = source.split(/[\\/]/);
    for (const name of parts.flatMap((_, first) => spellings(parts.slice(first).join("/")))) {
      index.set(name, (index.get(name) ?? new Set<string>()).add(source));
    }
  }
  // A path from the sheet's own folder is exact, whatever else ends in it.
  for (const source of sources) index.set(plainName(relative(folder, source)), new Set([source]));
  return index;
}

/** A path from another machine may have more in front. */
function sourcesNamed(index: ReadonlyMap<string, Set<string>>, cell = ""): string[] {
  const parts = plainName(cell).split("/");
  return [...(parts.map((_, first) => index.get(parts.slice(first).join("/"))).find((found) => found) ?? [])];
}

function bestOf<T>(choices: readonly T[], score: (choice: T) => number): T {
  const scores = choices.map(score);
  return choices[scores.indexOf(Math.max(...scores))];
}

const columnsOf = (rows: readonly Row[]): number[] => [
  ...Array(rows.reduce((most, { cells }) => Math.max(most, cells.length), 1)).keys(),
];

/**
 * The captions that a CSV file gives each source. The column of names is the one that names the most sources. That of
 * the captions has a title such as "caption", or else the most words.
 */
export async function readCaptionSheet(
  file: string,
  sources: readonly string[],
  { onNote }: TaskOptions,
): Promise<Map<string, string[]>> {
  const index = indexSources(sources, dirname(file));
  const layouts = readTables(await readText(file), file).flatMap((table) =>
    columnsOf(table.rows).map((names) => {
      const named = table.rows.filter(({ cells }) => cells.length > 1 && sourcesNamed(index, cells[names]).length > 0);
      return { ...table, names, named };
    }),
  );
  // Row numbers may happen to name clips too, and lose to a column of longer names.
  const { separator, rows, names, named } = bestOf(layouts, (layout) => {
    return layout.named.length - 1 / (2 + (layout.named[0]?.cells[layout.names].length ?? 0));
  });
  if (named.length === 0) {
    const example = relative(dirname(file), sources[0]);
    throw new InputError(`${file}: no row names a clip and its caption; write rows such as: ${example},a red ball`);
  }
  const titles = rows.filter(({ line }) => line < named[0].line).at(-1)?.cells ?? [];
  const others = columnsOf(named).filter((column) => column !== names);
  const wordsIn = (column: number): number =>
    named.reduce((sum, { cells }) => sum + (cells[column]?.match(/\p{L}+/gu)?.length ?? 0), 0);
  const titled = others.filter((column) => CAPTION_TITLE.test(titles[column] ?? ""));
  const column = bestOf(titled.length > 0 ? titled : others, wordsIn);
  // A file typed by hand leaves the commas of its last column unquoted.
  const width =
    titles.length > 1 ? titles.length : named.reduce((least, row) => Math.min(least, row.cells.length), 1e9);
  const runsOn = column > names && column >= width - 1;

  const captions = new Map<string, string[]>();
  const strangers: Row[] = [];
  // Rows above the first clip are titles, unless they name a file.
  for (const row of rows.filter(({ line, cells }) => line >= named[0].line || mediaKind(cells[names] ?? ""))) {
    const { line, cells } = row;
    const [source, other] = sourcesNamed(index, cells[names]);
    if (other)
      throw new InputError(`${file}:${line}: "${cells[names]}" may be ${source} or ${other}; give its folder too`);
    const pieces = runsOn ? cells.slice(Math.min(column, width - 1)) : [cells[column] ?? ""];
    const caption = pieces.filter((piece) => piece !== "").join(`${separator} `);
    if (!source) strangers.push(row);
    else if (caption !== "") captions.set(source, [...(captions.get(source) ?? []), caption]);
  }
  if (strangers.length > 0) {
    const [{ line, cells }] = strangers;
    onNote?.(
      `${file}: left out ${strangers.length} row(s) that name no usable clip, such as "${cells[names]}" on line ${line}`,
    );
  }
  return captions;
}
