import { mkdir, rm, rmdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../errors.js";
import { fileError } from "./files.js";
import { clearLeftovers } from "./leftovers.js";
import { keepInUse, type Owned, ownedIn, ownedName, shortHash } from "./owners.js";

const ATTEMPTS = 4;
const LONGEST_PAUSE_MS = 60;

export interface LockOptions {
  /** The one output in the folder to lock. Default: the folder as a whole. */
  readonly output?: string;
  /** The names of locks that the caller holds already. */
  readonly own?: readonly string[];
}

export interface Lock {
  readonly name: string;
  /** Also removes the folders that were made for the lock, if they have stayed empty. */
  release(): Promise<void>;
}

const labelOf = (output?: string): string => (output === undefined ? "" : shortHash(basename(resolve(output))));

/** The live processes that hold the lock. */
export function lockHolders(folder: string, { output, own = [] }: LockOptions = {}): Pick<Owned, "name" | "pid">[] {
  const label = labelOf(output);
  return ownedIn(folder).filter(
    (entry) => entry.kind === "lock" && entry.isLive && entry.label === label && !own.includes(entry.name),
  );
}

/** Clears what killed processes left in a folder, and refuses it if a live one holds the lock. */
export function requireUnlocked(folder: string, options: LockOptions = {}): void {
  clearLeftovers(folder);
  const [holder] = lockHolders(folder, options);
  if (!holder) return;
  const remedy = `stop it or choose another --out (if it is gone, delete ${join(folder, holder.name)})`;
  throw new InputError(`${options.output ?? folder}: another run, process ${holder.pid}, is writing here; ${remedy}`);
}

async function removeEmpty(folder: string, last: string): Promise<void> {
  await rmdir(folder);
  if (folder !== last) await removeEmpty(dirname(folder), last);
}

/** Each process writes a lock of its own and then looks for others, so no two can both win. */
export async function lockFolder(folder: string, options: LockOptions = {}): Promise<Lock> {
  const name = ownedName("lock", labelOf(options.output));
  const [path, others] = [join(folder, name), { ...options, own: [name, ...(options.own ?? [])] }];
  const stopUsing = keepInUse(folder, name);
  let made: string | undefined;
  const release = async (): Promise<void> => {
    stopUsing();
    await rm(path, { force: true }).catch(() => undefined);
    if (made) await removeEmpty(resolve(folder), resolve(made)).catch(() => undefined);
  };
  try {
    for (let attempt = 1; ; attempt++) {
      made = (await mkdir(folder, { recursive: true })) ?? made;
      await writeFile(path, "");
      if (attempt === ATTEMPTS || lockHolders(folder, others).length === 0) break;
      // Two that begin together see each other. Both step back, and one returns first.
      await rm(path);
      await sleep(Math.random() * LONGEST_PAUSE_MS);
    }
    requireUnlocked(folder, others);
  } catch (error) {
    await release();
    throw fileError(options.output ?? folder, error);
  }
  return { name, release };
}
