import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, messageOf } from "@reverie/base";
import { run } from "./timing.js";

/** Runs `use` with the given Python, or else with a new environment that holds `packages` and is removed afterwards. */
export async function withPython<T>(
  given: string | undefined,
  packages: readonly string[],
  use: (python: string) => Promise<T>,
): Promise<T> {
  if (given) return use(given);
  const folder = await mkdtemp(join(tmpdir(), "reverie-peer-"));
  const python = join(folder, process.platform === "win32" ? "Scripts" : "bin", "python");
  try {
    console.error(`Installing ${packages.join(", ")} into a throw-away environment`);
    try {
      await run("python3", ["-m", "venv", folder]);
      await run(python, ["-m", "pip", "install", "--quiet", ...packages]);
    } catch (error) {
      throw new InputError(`python: ${messageOf(error)}; install python3 with venv, or name one with --python`);
    }
    return await use(python);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
