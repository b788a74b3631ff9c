export { ZwmPreset } from "./presets.js";
export { trainZwm } from "./train.js";
