export { checkRun } from "./check.js";
export { train } from "./train.js";
