export { checkRun, holdRun } from "./check.js";
export { removeHistory, removeRun } from "./files.js";
export { samplesInRun } from "./limit.js";
export { type Stage, type StagedResult, trainInStages } from "./stages.js";
export { train } from "./train.js";
export { type RunProgress, RunWatcher } from "./watch.js";
