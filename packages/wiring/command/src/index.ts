export type { Alias, Command, CommandContext, CommandDefinition, Group, Lazy } from "./command.js";
export { command, group, lazy } from "./command.js";
export { inheritEngine } from "./engine.js";
export { main, type Program } from "./main.js";
export { renderResult } from "./render.js";
