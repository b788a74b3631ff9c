import { availableParallelism, cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@reverie/base/errors";
import { alone } from "@reverie/base/ranks";
import type { Job } from "@reverie/mpi";
import { launchedRanks } from "@reverie/mpi/launch";
import type { Command, CommandContext } from "./command.js";

/** Long enough for the leader to report a fault that all ranks have met, and for the job to end. */
const DEFERENCE_MILLISECONDS = 3000;

export async function joinJob(): Promise<Job | undefined> {
  return launchedRanks() > 1 ? (await import("@reverie/mpi")).joinRanks() : undefined;
}

/** The ranks of a machine divide its cores, unless the launcher has already bound each to fewer. */
export async function threadsOfRank({ local }: Job): Promise<number | undefined> {
  if (process.env.REVERIE_THREADS) return undefined;
  const { threads } = (await import("@reverie/tensor")).runtimeSettings();
  const onMachine = (threads * Math.max(cpus().length, availableParallelism())) / availableParallelism();
  return Math.max(1, Math.min(threads, Math.floor(onMachine / local.size)));
}

/** A command with the option `ranks` shares its work. The leader runs any other by itself. */
export async function runOnRanks(
  command: Command,
  options: Record<string, unknown>,
  context: CommandContext,
  job?: Job,
): Promise<unknown> {
  if (!job) return command.run(options, context);
  if ("ranks" in command.options.shape) return command.run(options, context);
  context.onNote(`this command does not share its work, so ${job.size - 1} of ${job.size} ranks stay idle`);
  return job.rank === 0 ? alone(async () => command.run(options, context)) : undefined;
}

/** The error as a rank other than the leader reports it. */
export async function ofFollower(error: unknown, { rank }: Job): Promise<unknown> {
  if (error instanceof InputError) await sleep(DEFERENCE_MILLISECONDS);
  if (error instanceof Error) error.message = `rank ${rank}: ${error.message}`;
  return error;
}
