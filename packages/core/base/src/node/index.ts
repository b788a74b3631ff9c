export { readJson, readText, writeContents } from "./contents.js";
export { cacheFolder, errorCode, fileError, namesIn } from "./files.js";
export { clearLeftovers } from "./leftovers.js";
export { type Lock, lockFolder, lockHolders, requireUnlocked } from "./lock.js";
export { memoryLimit, requireDiskSpace } from "./machine.js";
export { processIsAlive } from "./owners.js";
export { listPresets, readPreset } from "./presets.js";
export { readSettings } from "./settings.js";
export { writeAtomically, writeTogether, writeUnsynced } from "./writing.js";
