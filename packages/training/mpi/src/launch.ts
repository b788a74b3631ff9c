import { spawn } from "node:child_process";
import { InputError } from "@reverie/base/errors";

/** mpirun passes this signal on to the ranks, where it kills them a second after any other. */
export const STOP_SIGNAL = "SIGUSR2";

/** Runs this program again as `count` ranks on this machine, and gives their exit status. An abort asks them to stop. */
export function launchRanks(count: number, signal?: AbortSignal): Promise<number> {
  // The ranks run as the user who is running this, and in a container that is often root.
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const flags = ["-n", String(count), "--oversubscribe", "--bind-to", "none", "--quiet", ...asRoot];
  const { REVERIE_RANKS: _, ...env } = process.env;
  // In a group of its own, so that Ctrl-C reaches only this process.
  const job = spawn("mpirun", [...flags, process.execPath, ...process.execArgv, ...process.argv.slice(1)], {
    detached: true,
    env: { ...env, REVERIE_LAUNCHER: String(process.pid) },
    stdio: ["ignore", "inherit", "inherit"],
  });
  signal?.addEventListener("abort", () => job.kill(STOP_SIGNAL));
  return new Promise((resolve, reject) => {
    const remedy = "install Open MPI (apt install openmpi-bin), or leave it out";
    job.on("error", () => reject(new InputError(`--ranks: mpirun was not found; ${remedy}`)));
    job.on("exit", (status) => resolve(status ?? 1));
  });
}

/** The size of the job that `mpirun` or `srun` started this process in, or 1. */
export function launchedRanks(env: NodeJS.ProcessEnv = process.env): number {
  if (env.REVERIE_RANKS === "off") return 1;
  // A batch script has SLURM_NTASKS too, but only a task of `srun` has a step.
  return Number(env.OMPI_COMM_WORLD_SIZE ?? env.SLURM_STEP_NUM_TASKS) || 1;
}
