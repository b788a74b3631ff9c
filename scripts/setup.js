// Makes a clone ready to run: dependencies, ffmpeg and the build. Says nothing when there is nothing to do.
// Usage: node scripts/setup.js [--no-ffmpeg]
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pnpm } from "./pnpm.js";
import { manifestOf, root, workspaceFiles } from "./workspace.js";

function requireNode() {
  const oldest = manifestOf(".").engines.node.replace(">=", "");
  const [major, minor] = process.versions.node.split(".").map(Number);
  const [oldestMajor, oldestMinor] = oldest.split(".").map(Number);
  if (major > oldestMajor || (major === oldestMajor && minor >= oldestMinor)) return;
  console.error(`Reverie needs Node ${oldest} or later, and this is ${process.versions.node}; see https://nodejs.org`);
  process.exit(2);
}

function fingerprint(paths) {
  const hash = createHash("sha256").update(`${root} ${process.platform} ${process.arch}`);
  for (const path of paths) {
    const file = statSync(join(root, path), { throwIfNoEntry: false });
    hash.update(file ? `\n${path} ${file.isFile() && `${file.size} ${file.mtimeMs}`}` : "");
  }
  return hash.digest("hex");
}

/** Does a step unless the paths that it reads and writes are as it last left them. */
function step(name, paths, action) {
  const stamp = join(root, ".tools", `${name}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(paths())) return;
  console.error(`Set-up: ${name}`);
  action();
  writeFileSync(stamp, fingerprint(paths()));
}

function installPaths() {
  const manifests = workspaceFiles().filter((path) => basename(path) === "package.json");
  const installed = manifests.map((path) => join(path, "..", "node_modules"));
  const own = ["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml", "node_modules", ".tools/node_modules"];
  return [...own, ...manifests, ...installed];
}

function buildPaths() {
  const sourcesAndOutputs = workspaceFiles().filter((path) => !/\/test\/|\.md$/.test(path));
  return ["pnpm-lock.yaml", "tsconfig.base.json", "turbo.json", ...sourcesAndOutputs];
}

async function setUp() {
  requireNode();
  // `npm run --silent` passes this down, and it would hide why an install failed.
  delete process.env.npm_config_loglevel;
  step("install", installPaths, () => pnpm(["install", "--frozen-lockfile", "--config.confirmModulesPurge=false"]));
  // Imported only now, since an older Node may be unable to parse it.
  const { ensureFfmpeg } = await import("./ffmpeg.js");
  if (!process.argv.includes("--no-ffmpeg")) ensureFfmpeg();
  step("build", buildPaths, () => pnpm(["exec", "turbo", "run", "build", "--output-logs=errors-only"]));
}

setUp().catch((error) => {
  console.error(`Set-up failed: ${error.message}`);
  process.exit(1);
});
