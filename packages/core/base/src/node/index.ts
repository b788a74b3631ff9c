export { readJson, readText, writeContents } from "./contents.js";
export { cacheFolder, errorCode, fileError, processIsAlive, writeAtomically } from "./files.js";
export { memoryLimit, requireDiskSpace } from "./machine.js";
export { listPresets, readPreset } from "./presets.js";
export { readSettings } from "./settings.js";
