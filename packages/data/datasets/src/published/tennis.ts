import { dirname, resolve } from "node:path";
import { InputError } from "@reverie/base";
import { readText } from "@reverie/base/node";
import { probeMedia } from "@reverie/media";
import { z } from "zod";
import { type Row, readTables } from "../captions/table.js";
import { type Catalog, mapSplits, type StoredClip, sliceClip, strideClip } from "../catalog.js";
import { SPLITS } from "../names.js";
import { fileSource, type Source, splitNamed } from "../sources/find.js";

const HELD_OUT_STEP = 5;
const HELD_OUT_FRAMES = 16;

const whole = z
  .string()
  .regex(/^\d+(\.0*)?$/, "expected a whole number")
  .transform(Number);
const Rally = z
  .object({
    video: z.string().min(1, "expected a file name"),
    first: whole,
    last: whole,
    left: whole,
    top: whole,
    right: whole,
    bottom: whole,
    split: z.string().transform(splitNamed).pipe(z.enum(SPLITS)),
  })
  .refine(
    (row) => row.last >= row.first && row.right > row.left && row.bottom > row.top,
    "the range or the box is empty",
  );

export const TENNIS_COLUMNS = Object.keys(Rally.shape).join(",");

/** From the header on, since spreadsheets save titles above a table. */
async function readRows(table: string): Promise<Row[]> {
  for (const { rows } of readTables(await readText(table), table)) {
    const top = rows.findIndex(({ cells }) => cells.some((cell) => cell.toLowerCase() === "video"));
    if (top >= 0) return rows.slice(top);
  }
  throw new InputError(`${table}: has no header; begin it with the line ${TENNIS_COLUMNS}`);
}

/** The rallies that a table cuts from recordings of matches. */
export async function tennisSources(table: string): Promise<Source[]> {
  const [{ cells: header }, ...rows] = await readRows(table);
  const sources: Source[] = [];
  for (const { line, cells } of rows) {
    const { data: row, error } = Rally.safeParse(
      Object.fromEntries(header.map((name, column) => [name.toLowerCase(), cells[column]])),
    );
    if (!row) {
      const [{ path, message }] = error.issues;
      throw new InputError(`${table}:${line}: ${[...path, message].join(": ")}; the columns are ${TENNIS_COLUMNS}`);
    }
    const source = fileSource(resolve(dirname(table), row.video), `${row.video}/${row.first}`);
    const { fps } = await probeMedia(source.path);
    const crop = { x: row.left, y: row.top, width: row.right - row.left, height: row.bottom - row.top };
    // Half a frame early, so that rounded frame times fall on the right side.
    const part = { start: Math.max(0, row.first - 0.5) / fps, end: (row.last + 0.5) / fps, crop };
    sources.push({ ...source, split: row.split, part });
  }
  return sources;
}

/** CADDY (Menapace et al., 2021) keeps every fifth frame of its val and test rallies, in clips of 16. */
export function thinHeldOut(catalog: Catalog): Catalog {
  const thin = (clip: StoredClip): StoredClip[] => {
    const sparse = strideClip(clip, HELD_OUT_STEP);
    const length = Math.floor(sparse.frames / HELD_OUT_FRAMES);
    return Array.from({ length }, (_, i) => sliceClip(sparse, i * HELD_OUT_FRAMES, (i + 1) * HELD_OUT_FRAMES));
  };
  const splits = mapSplits((split) => (split === "train" ? catalog.splits.train : catalog.splits[split].flatMap(thin)));
  return { ...catalog, splits };
}
