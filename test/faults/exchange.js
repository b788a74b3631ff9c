// Replaces a file and a folder of out/ together, as `import` and `export` do.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeTogether } from "../../packages/core/base/dist/node/index.js";

async function write(draft) {
  await mkdir(join(draft, "folder"));
  for (const name of ["file", "folder/file"]) await writeFile(join(draft, name), "new");
}

await writeTogether("out", write, "out").catch(() => {
  process.exitCode = 1;
});
