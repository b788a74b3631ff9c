export { checkRun } from "./check.js";
export { removeRun } from "./files.js";
export { train } from "./train.js";
export { type RunProgress, RunWatcher } from "./watch.js";
