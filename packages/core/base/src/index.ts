export { InputError, messageOf, nearest, suggest } from "./errors.js";
export type { Progress, TaskOptions } from "./task.js";
export { formatBytes } from "./units.js";
