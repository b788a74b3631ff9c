// Preloaded into a run, it sends the run STOP_SIGNAL just before a file whose path ends in STOP_BEFORE is put in place.
import fs from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { sep } from "node:path";

const { STOP_SIGNAL, STOP_BEFORE } = process.env;
const { rename } = fs;
let isSent = false;

fs.rename = (from, to) => {
  if (!isSent && to.replaceAll(sep, "/").endsWith(STOP_BEFORE)) isSent = process.kill(process.pid, STOP_SIGNAL);
  return rename(from, to);
};
syncBuiltinESMExports();
