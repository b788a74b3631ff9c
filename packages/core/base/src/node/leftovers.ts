import { lstatSync, readdirSync, renameSync, rmSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { ownedIn } from "./owners.js";

/** Inside the hidden folder of `writeTogether`: the entries that make way, and the new ones once all have done so. */
export const [EARLIER, READY] = ["earlier", "ready"];

export const entryAt = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

/** Removes an unfinished file or folder. An exchange that it was in is completed or undone first, replacing nothing. */
export function settle(partial: string): void {
  const parts = entryAt(partial)?.isDirectory() ? [READY, EARLIER].map((name) => join(partial, name)) : [];
  const whole = parts.find((part) => entryAt(part)?.isDirectory());
  if (whole) {
    for (const name of readdirSync(whole)) {
      const place = join(dirname(partial), name);
      if (!entryAt(place)) renameSync(join(whole, name), place);
    }
  }
  rmSync(partial, { recursive: true, force: true });
}

/** What cannot be settled now, as on a disk that has turned read-only, waits for a later command. */
export function trySettling(partial: string): void {
  try {
    settle(partial);
  } catch {}
}

/** Clears the locks and unfinished files that killed processes left in a folder. */
export function clearLeftovers(folder: string): void {
  for (const { path, isLive } of ownedIn(folder)) if (!isLive) trySettling(path);
}
