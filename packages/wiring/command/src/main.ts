import { inspect } from "node:util";
import { InputError, messageOf } from "@reverie/base/errors";
import type { Job } from "@reverie/mpi";
import { launchRanks } from "@reverie/mpi/launch";
import type { Command, CommandContext, Group } from "./command.js";
import { configureEngine } from "./engine.js";
import { validate } from "./fields.js";
import { commandHelp, groupHelp } from "./help.js";
import { interruptSignal } from "./interrupt.js";
import { Reporter } from "./progress.js";
import { joinJob, ofFollower, runOnRanks, threadsOfRank } from "./ranks.js";
import { renderJson } from "./render.js";
import { resolve } from "./resolve.js";
import { printableLines } from "./text.js";

export interface Program {
  /** What users type to start it. */
  readonly name: string;
  /** Default: that of the package which holds the running script. */
  readonly version?: string;
}

const STATUS = { failure: 1, badInput: 2, interrupted: 130 };
const CLEAN_UP_MILLISECONDS = 2000;

/** One run of a program, from its arguments to its exit status. */
class Invocation {
  readonly #reporter = new Reporter(process.stderr);
  readonly #args: readonly string[];
  #signal?: AbortSignal;
  #hasAnswered = false;
  #job?: Job;

  constructor(args: readonly string[]) {
    this.#args = args;
  }

  async start(root: Command | Group, program: Program): Promise<void> {
    const job = await joinJob();
    this.#job = job;
    // Only the leader answers.
    this.#hasAnswered = Boolean(job?.rank);
    await this.#dispatch(root, program).catch(async (error: unknown) => {
      throw job?.rank ? await ofFollower(error, job) : error;
    });
    await job?.finish();
  }

  async #dispatch(root: Command | Group, { name, version }: Program): Promise<void> {
    const { target, path, args } = await resolve(root, name, this.#args);
    if (this.#has("--version")) {
      const shown = version ?? (await import("./version.js")).versionOfProgram();
      return this.#answer({ version: shown }, () => shown);
    }
    const wantsHelp = this.#has("--help") || this.#has("-h") || args[0] === "--help";
    if (!("commands" in target) && !wantsHelp) return this.#run(target, args);
    const help = "commands" in target ? groupHelp(path, target) : commandHelp(path, target);
    if (wantsHelp) return this.#answer({ help }, () => help);
    if (!this.#job?.rank) process.stderr.write(`${help}\n`);
    throw new InputError(`${path} needs a command; choose one of those above`);
  }

  fail(error: unknown): void {
    const isBadInput = error instanceof InputError;
    const status = this.#signal?.aborted ? STATUS.interrupted : isBadInput ? STATUS.badInput : STATUS.failure;
    const message = error instanceof Error && error.name === "AbortError" ? "interrupted" : messageOf(error);
    this.#reporter.say("error", process.env.REVERIE_DEBUG ? inspect(error) : message);
    this.#answer({ error: { message, status } }, () => "");
    process.exitCode = status;
    // A worker or a server that the failed command left behind must not keep the process alive.
    setTimeout(() => process.exit(), CLEAN_UP_MILLISECONDS).unref();
  }

  async #run(command: Command, args: readonly string[]): Promise<void> {
    // Help does without the parser.
    const { values, notes } = (await import("./parse.js")).parseArguments(command, args);
    const { json: _, threads, device, half, backend, ...own } = values;
    const options = validate(command, own);
    const context = this.#context();
    if (!this.#job && typeof options.ranks === "number" && options.ranks > 1) {
      process.exitCode = await launchRanks(options.ranks, context.signal);
      return;
    }
    notes.forEach(context.onNote);
    const share = threads ?? (this.#job && (await threadsOfRank(this.#job)));
    await configureEngine({ threads: share, device, half, backend }, context.onNote);
    const result = await runOnRanks(command, options, context, this.#job);
    this.#answer(result, () => command.render(result));
  }

  #context(): CommandContext {
    const onNote = (note: string): void => this.#reporter.say("note", note);
    this.#signal = interruptSignal();
    // The leader says when to stop, and what is going on.
    if (this.#job?.rank)
      return { signal: new AbortController().signal, onNote: () => undefined, onProgress: () => undefined };
    const stopping = (): void => onNote("stopping; press Ctrl-C again to quit at once");
    if (!process.env.REVERIE_LAUNCHER) this.#signal.addEventListener("abort", stopping);
    return { signal: this.#signal, onNote, onProgress: (progress) => this.#reporter.progress(progress) };
  }

  /** Standard output gets one answer, even if something fails after it. */
  #answer(result: unknown, asText: () => string): void {
    if (this.#hasAnswered) return;
    const text = this.#has("--json") ? renderJson(result) : printableLines(asText()).trimEnd();
    this.#hasAnswered = true;
    this.#reporter.clear();
    if (text) process.stdout.write(`${text}\n`);
  }

  /** Looked for before parsing, so that a usage error is reported in the form asked for. */
  #has(flag: string): boolean {
    return this.#args.find((word) => word === flag || word === "--") === flag;
  }
}

/** Runs the command that the process's arguments name, prints its result or its error, and sets the exit status. */
export async function main(root: Command | Group, program: Program): Promise<void> {
  const invocation = new Invocation(process.argv.slice(2));
  // A reader that leaves early, as `head` does, is no failure, and no reason to lose a training run.
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") invocation.fail(error);
  });
  process.on("uncaughtException", (error) => {
    invocation.fail(error);
    process.exit();
  });
  await invocation.start(root, program).catch((error: unknown) => invocation.fail(error));
}
