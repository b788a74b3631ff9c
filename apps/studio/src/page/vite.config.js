import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The folders of the libraries in the page and in its worker, which is built first. */
const libraries = new Set();

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const text = file ? readFileSync(join(folder, file), "utf8") : "Its notice is at the top of its script in assets/.";
  return `${name} ${version} (${license})\n\n${text.trim()}\n`;
}

/** An exported page hands these libraries on, so it carries their notices. Vite's own list misses a worker's. */
const notices = (isPage) => ({
  name: "notices",
  generateBundle() {
    for (const id of this.getModuleIds()) {
      const folder = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
      if (folder) libraries.add(folder);
    }
    const source = [...libraries].map(noticeOf).sort().join("\n\n");
    if (isPage) this.emitFile({ type: "asset", fileName: "licenses.txt", source });
  },
});

export default {
  // Relative, so that an exported page works under any subpath.
  base: "./",
  logLevel: "warn",
  plugins: [notices(true)],
  // As modules, the worker fetches only the kinds of model that it opens.
  worker: { format: "es", plugins: () => [notices(false)] },
  build: {
    outDir: "../../dist/page",
    emptyOutDir: true,
    reportCompressedSize: false,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
};
