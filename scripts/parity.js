// Runs the tests that compare with the originals' outputs. Usage: node scripts/parity.js [NAME…] [VITEST FLAGS…]
import { basename } from "node:path";
import { pnpm } from "./pnpm.js";
import { workspaceFiles } from "./workspace.js";

const SUFFIX = ".parity.test.ts";

const args = process.argv.slice(2);
const firstFlag = args.findIndex((word) => word.startsWith("-"));
const flags = firstFlag < 0 ? [] : args.splice(firstFlag);

const tests = workspaceFiles().filter((path) => path.endsWith(SUFFIX));
const known = [...new Set(tests.map((path) => basename(path, SUFFIX)))].sort();
const unknown = args.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no parity test "${unknown}"; choose from ${known.join(", ")}`);
  process.exit(2);
}

// Whole paths, because vitest matches any part of one: "vae" alone would also run "vqvae".
const chosen = args.length > 0 ? tests.filter((path) => args.includes(basename(path, SUFFIX))) : [SUFFIX];
pnpm(["exec", "vitest", "run", ...chosen, ...flags], { stdio: "inherit" });
