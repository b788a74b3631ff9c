import { type Ranks, setRanks } from "@reverie/base";
import { processIsAlive } from "@reverie/base/node";
import { launchedRanks } from "./launch.js";

export interface Job extends Ranks {
  /** Waits for the other ranks, and leaves. A rank that ends without this ends the whole job. */
  finish(): Promise<void>;
}

const WATCH_MS = 1000;

/** Ends a rank soon after the process that launched it has gone, as it has after a second Ctrl-C. */
function watchLauncher(): void {
  const launcher = Number(process.env.REVERIE_LAUNCHER);
  if (launcher) setInterval(() => processIsAlive(launcher) || process.exit(1), WATCH_MS).unref();
}

/** Joins the job that this process was started in, if any. Training, sampling and scoring are then shared. */
export async function joinRanks(): Promise<Job | undefined> {
  const expected = launchedRanks();
  if (expected === 1) return undefined;
  // A waiting rank otherwise spins, and starves the threads that load batches.
  process.env.OMPI_MCA_mpi_yield_when_idle ??= "1";
  const { finish, ...ranks } = (await import("./library.js")).openWorld();
  if (ranks.size !== expected) {
    throw new Error(`${expected} tasks were started, but MPI joined ${ranks.size}; start them with srun --mpi=pmix`);
  }
  // Programs that this one starts are not ranks.
  process.env.REVERIE_RANKS = "off";
  setRanks(ranks);
  watchLauncher();
  return { ...ranks, finish: () => ranks.gather(undefined).then(finish) };
}
