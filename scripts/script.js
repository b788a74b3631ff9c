// What the scripts that run after set-up share.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import spawn from "cross-spawn";

/** Runs a script's work with a scratch folder. A failure is printed without its stack. */
export async function script(work) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "reverie-")));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
  try {
    await work(scratch);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** Starts a program without a shell. `finished` gives its standard output, or fails with all that it printed. */
export function start(program, args, options) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const stop = () => child.kill();
  process.on("exit", stop);
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream]?.setEncoding("utf8").on("data", (text) => {
      printed[stream] += text;
    });
  }
  const finished = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => {
      process.off("exit", stop);
      if (status === 0) return resolve(printed.stdout);
      const ending = `${program} ${args.join(" ")} ended with ${signal ?? `status ${status}`}`;
      reject(new Error(`${ending}\n${printed.stdout}${printed.stderr}`.trimEnd()));
    });
  });
  return { child, printed, finished };
}

export const output = (program, args, options) => start(program, args, options).finished;
