export { resolveModelPath } from "./hub/resolve.js";
