export { fromTfjs, type Tfjs, toTfjs } from "./convert.js";
export { tfjsExecutor } from "./executor.js";
