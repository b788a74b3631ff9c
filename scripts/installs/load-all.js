// Copied into a project: imports each entry that it is given, and reads the tiny preset of each kind of model.
import { inspectPath } from "@reverie/models";

const { entries, kinds } = JSON.parse(process.argv[2]);
for (const entry of entries) await import(entry);
const found = [];
for (const kind of kinds) found.push((await inspectPath(`${kind}/tiny`)).kind);
console.log(JSON.stringify(found));
