// npm runs this when it installs the repository from git. It builds bundle/, which is all that such an install keeps.
import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { run } from "./pnpm.js";
import { publishedPackages, root } from "./workspace.js";

// pnpm runs it too, at the end of the install that set-up asks for.
if (basename(process.env.npm_execpath ?? "").startsWith("pnpm")) process.exit(0);

// These are about the user's install, and the build needs its own tools in its own folder.
for (const name of Object.keys(process.env)) {
  if (/^(npm_config_(global|location|prefix|omit|only|production|force)|NODE_ENV)$/i.test(name))
    delete process.env[name];
}
run(process.execPath, [join(root, "scripts", "setup.js"), "--no-ffmpeg"]);

// Imported only now, since it needs what set-up installed.
const { stage } = await import("./stage.js");
const bundle = join(root, "bundle");
rmSync(bundle, { recursive: true, force: true });
for (const own of publishedPackages()) stage(own, join(bundle, "node_modules"));
