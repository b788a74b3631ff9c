// Runs the pinned pnpm, installing it into .tools/ first. Usage: node scripts/pnpm.js ARGS…
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { manifestOf, root } from "./workspace.js";

const HOME = ".tools/node_modules/pnpm";
export const pnpmScript = join(root, HOME, "bin", "pnpm.cjs");

/** Runs a program in the repository with its output on standard error, and ends this process if it fails. */
export function run(program, args, options = {}) {
  const env = {
    ...process.env,
    // turbo looks for pnpm on PATH.
    PATH: join(root, ".tools", "node_modules", ".bin") + delimiter + process.env.PATH,
    TURBO_TELEMETRY_DISABLED: "1",
    TURBO_NO_UPDATE_NOTIFIER: "1",
  };
  const { status, error } = spawnSync(program, args, { cwd: root, env, stdio: ["inherit", 2, 2], ...options });
  if (error) console.error(`${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export function pnpm(args, options) {
  const pinned = manifestOf(".").packageManager;
  if (!existsSync(join(root, HOME, "package.json")) || `pnpm@${manifestOf(HOME).version}` !== pinned) {
    // On Windows npm is a batch file, which only a shell can start.
    run("npm", ["install", "--prefix", ".tools", "--no-audit", "--no-fund", pinned], {
      shell: process.platform === "win32",
    });
  }
  run(process.execPath, [pnpmScript, ...args], options);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) pnpm(process.argv.slice(2), { stdio: "inherit" });
