// Writes a tarball of every package, or of those named and what they need. Usage: npm run pack -- DIR [PACKAGE…]
import { mkdirSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { output, refuse, script } from "./script.js";
import { stage } from "./stage.js";
import { publishedPackages, tarballName } from "./workspace.js";

await script(async (scratch) => {
  const [given, ...names] = parseArgs({ allowPositionals: true }).positionals;
  if (!given) refuse("Name a folder for the tarballs: npm run pack -- DIR [PACKAGE…]");
  // npm runs scripts in the repository's root, wherever it was started.
  const folder = resolve(process.env.INIT_CWD ?? "", given);
  const packages = publishedPackages(names);
  mkdirSync(folder, { recursive: true });
  const staged = packages.map((own) => stage(own, scratch));
  await output("npm", ["pack", "--loglevel=error", "--pack-destination", folder, ...staged], { cwd: scratch });

  const written = packages.map(tarballName);
  for (const name of written) console.log(join(folder, name));
  const older = readdirSync(folder).filter((name) => /^reverie-.*\.tgz$/.test(name) && !written.includes(name));
  if (older.length > 0) console.error(`${folder} also holds ${older.length} earlier tarballs, such as ${older[0]}.`);
});
