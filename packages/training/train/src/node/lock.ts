import { AsyncLocalStorage } from "node:async_hooks";
import { type Lock, lockFolder, lockHolders, requireUnlocked } from "@reverie/base/node";

/** The locks that callers further up hold on behalf of this work. */
const lent = new AsyncLocalStorage<readonly string[]>();

/** Whether a run is writing to the folder now. */
export const isLocked = (folder: string): boolean => lockHolders(folder).length > 0;

export const requireIdle = (folder: string): void => requireUnlocked(folder, { own: lent.getStore() });

export const lockRun = (folder: string): Promise<Lock> => lockFolder(folder, { own: lent.getStore() });

/** Keeps everyone out of the folder but `work` itself. */
export async function reserve<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const { name, release } = await lockRun(folder);
  try {
    return await lent.run([name, ...(lent.getStore() ?? [])], work);
  } finally {
    await release();
  }
}
