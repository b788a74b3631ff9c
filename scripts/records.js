// Rewrites the records of the public types and flags, and docs/reference.md, and says what changed.
// Usage: npm run records [-- --check], where --check writes nothing and fails on any difference.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { flagFacts, listCommands } from "./records/commands.js";
import { compareRecords, formatRecord, parseRecord } from "./records/compare.js";
import { referencePage } from "./records/reference.js";
import { typeFacts } from "./records/types.js";
import { publishedPackages, root } from "./workspace.js";

const HEADINGS = {
  removed: "Removed, which breaks programs that use it",
  changed: "Changed, which may break them",
  added: "Added",
};

const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : "");

const commands = await listCommands();
const records = new Map([
  ["records/types.tsv", typeFacts(root, publishedPackages())],
  ["records/flags.tsv", flagFacts(commands)],
]);
const differences = [...records].map(([path, facts]) => compareRecords(parseRecord(read(path)), facts));
for (const [kind, heading] of Object.entries(HEADINGS)) {
  const lines = differences.flatMap((difference) => difference[kind]);
  if (lines.length > 0) console.log(`${heading} (${lines.length}):\n  ${lines.join("\n  ")}\n`);
}

const files = [...records].map(([path, facts]) => [path, formatRecord(facts)]);
const stale = [...files, ["docs/reference.md", referencePage(commands)]].filter(([path, text]) => read(path) !== text);
const names = stale.map(([path]) => path).join(", ");
if (stale.length === 0) {
  console.log("The records and the command reference are current.");
} else if (check) {
  console.error(`Out of date: ${names}. If all of that is meant, run \`npm run records\` and commit the result.`);
  process.exitCode = 1;
} else {
  for (const [path, text] of stale) writeFileSync(join(root, path), text);
  console.log(`Wrote ${names}.`);
}
