// A user's empty folder outside the checkout, with spaces in its path.
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pnpmScript } from "../pnpm.js";
import { output, start } from "../script.js";
import { root } from "../workspace.js";
import { startRegistry } from "./registry.js";

const INSTALL = {
  npm: ["npm", "install", "--no-audit", "--no-fund"],
  pnpm: [process.execPath, pnpmScript, "add"],
};

/** The variables under which an install downloads nothing from outside a registry, nor our scope from a public one. */
export const installSettings = (registry) => ({
  // This reaches the npm that npm starts for a git install, which has no .npmrc.
  "npm_config_@reverie:registry": registry.url,
  ONNXRUNTIME_NODE_INSTALL: "skip",
  FFMPEG_BINARIES_URL: `${registry.url}ffmpeg`,
  // A git install builds. Set-up has just made the same build from nothing, so that one may be reused.
  TURBO_CACHE_DIR: join(root, ".turbo", "cache"),
});

/** Without the checkout's tools. */
function environment(home, registry) {
  const isPath = ([name]) => name.toUpperCase() === "PATH";
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.startsWith(join(root, "node_modules")));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter((variable) => !isPath(variable))),
    PATH: path.join(delimiter),
    ...installSettings(registry),
    REVERIE_CACHE: join(home, "cache"),
    REVERIE_THREADS: "1",
  };
}

export async function createProject(home, manager) {
  const [folder, elsewhere] = [join(home, "my project"), join(home, "other folder")];
  const registry = await startRegistry();
  const env = environment(home, registry);
  for (const path of [folder, elsewhere]) mkdirSync(path, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "mine", private: true, type: "module" }));
  writeFileSync(join(folder, ".npmrc"), `@reverie:registry=${registry.url}\n`);
  const run = (program, args, options) => output(program, args, { cwd: folder, env, ...options });
  const bin = (name) => join(folder, "node_modules", ".bin", name);
  const [installer, ...words] = INSTALL[manager];

  return {
    folder,
    elsewhere,
    registry,
    env,
    run,
    bin,
    install: (...args) => run(installer, [...words, "--prefer-offline", ...args]),
    /** Starts an installed program in a folder that knows nothing of the project. */
    launch: (name, line) => start(bin(name), line.split(" "), { cwd: elsewhere, env }),
    async json(name, line) {
      return JSON.parse(await this.launch(name, `${line} --json`).finished);
    },
  };
}
