import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { NODE_FLAGS } from "./node-flags.js";
import { repository } from "./shared.js";

export interface CliOptions {
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Another script to run in place of `reverie`. */
  readonly bin?: string;
}

export interface CliResult {
  /** Null when a signal ended the process. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
}

const cleanUps: (() => void)[] = [];
afterAll(() => {
  for (const cleanUp of cleanUps.toReversed()) cleanUp();
});

let cache: string | undefined;

/** One cache for the test file, so that no test touches the user's own. */
function scratchCache() {
  if (cache) return cache;
  const folder = mkdtempSync(join(tmpdir(), "reverie-cache-"));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  cache = folder;
  return folder;
}

/** Starts the built CLI, for tests that act while it runs. It is killed if it outlives the test file. */
export function startCli(args: readonly string[], { cwd, env, bin }: CliOptions = {}) {
  const script = bin ?? join(repository, "apps/reverie/bin/reverie.js");
  const REVERIE_CACHE = process.env.REVERIE_CACHE ?? scratchCache();
  const child: ChildProcessWithoutNullStreams = spawn(process.execPath, [...NODE_FLAGS, script, ...args], {
    cwd,
    // Reading extra certificates slows every start of Node, and no test leaves loopback.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, REVERIE_DEBUG: "", REVERIE_CACHE, ...env },
  });
  cleanUps.push(() => child.kill("SIGKILL"));

  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const finished = new Promise<CliResult>((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });

  /** Resolves once standard error matches, and fails if the process ends first. */
  const waitFor = (pattern: RegExp) =>
    new Promise<void>((resolve, reject) => {
      const check = () => pattern.test(output.stderr) && resolve();
      child.stderr.on("data", check);
      check();
      finished.then(({ stderr }) => reject(new Error(`ended without printing ${pattern}:\n${stderr}`)), reject);
    });

  return { child, finished, waitFor };
}

/** Runs the built CLI to its end, whatever its exit status. */
export function runCli(args: readonly string[], options?: CliOptions): Promise<CliResult> {
  return startCli(args, options).finished;
}

/** The result of a command that must succeed, through `--json`. */
export async function cliJson(args: readonly string[], options?: CliOptions) {
  const { status, stdout, stderr } = await runCli(["--json", ...args], options);
  if (status !== 0) throw new Error(`reverie ${args.join(" ")} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}
