export { InputError, messageOf, NewerFormatError, nearest, requireFormatVersion, suggest } from "./errors.js";
export { groupBy, spreadEvenly } from "./lists.js";
export { mean, quantile, roundToEven, shortFloatBits } from "./numbers.js";
export { alone, currentRanks, fromRank, isLeader, leaderFirst, mapOverRanks, type Ranks, setRanks } from "./ranks.js";
export { isRecord, mergeSettings, type SettingsLayer, type SettingsSource } from "./settings/layers.js";
export { parseSettings } from "./settings/parse.js";
export { decodeSettings, decodeText, MAX_SETTINGS_BYTES, settingsFromAssignments } from "./settings/text.js";
export type { Progress, TaskOptions } from "./task.js";
export { formatBytes } from "./units.js";
