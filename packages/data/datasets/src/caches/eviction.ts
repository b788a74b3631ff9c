import { readdirSync, rmSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "@reverie/base/node";
import { DAY_MS, remember } from "../files.js";

const KEPT_DAYS = 30;
const KINDS = ["scans", "frames", "derived", "sound"];
/** Only these names are touched, since REVERIE_CACHE may name a folder that holds other things too. */
const SUBFOLDER = /^[\da-f]{2}$/;
const ENTRY = /^([\da-f]{32}(?:-\d+)?\.(?:rgb|bin|f32|json))(?:\.json)?$/;

const statOf = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });
const daysSince = (time: number): number => (Date.now() - time) / DAY_MS;

/** Opening a dataset touches an entry's record. A run that has lasted since then shows in the data's time of reading. */
function lastUse(file: string): number {
  const [data, record] = [statOf(file), statOf(`${file}.json`)];
  return Math.max(data?.mtimeMs ?? 0, data?.atimeMs ?? 0, record?.mtimeMs ?? 0);
}

function sweep(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && SUBFOLDER.test(entry.name)) sweep(join(folder, entry.name));
    const name = entry.isFile() ? ENTRY.exec(entry.name)?.[1] : undefined;
    if (!name || daysSince(lastUse(join(folder, name))) < KEPT_DAYS) continue;
    for (const part of [`${name}.json`, name]) rmSync(join(folder, part), { force: true });
  }
}

/** Deletes what no run has used for a month. It looks once a day, and a cache that it cannot change is left as it is. */
export function evictUnused(): void {
  const marker = cacheFolder("swept.json");
  try {
    const folders = KINDS.map((kind) => cacheFolder(kind)).filter(statOf);
    if (folders.length === 0 || daysSince(statOf(marker)?.mtimeMs ?? 0) < 1) return;
    remember(marker, {});
    folders.forEach(sweep);
  } catch {}
}
