import { availableParallelism } from "node:os";

/** Files that are decoded at once. */
export const LANES = Math.min(8, availableParallelism());

/** Works on several items at once. A failure stops the rest, which are waited for so that they leave nothing half written. */
export async function inLanes<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) await work(items[next++]);
  };
  await Promise.all(Array.from({ length: LANES }, () => lane().catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
}
