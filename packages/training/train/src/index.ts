export type { TrainOptions, TrainResult, TrainStatus } from "./options.js";
export type * from "./recipe.js";
export { drawHeatMap, type HeatMap } from "./report/heat-map.js";
export { renderReport } from "./report/page.js";
export { drawPlot, type Plot, SERIES_COLOURS, type Series } from "./report/plot.js";
export { changesOf, type SettingsOptions, withModelOf } from "./run-settings.js";
export { TrainingSettings, type TrainingSettingsInput } from "./settings.js";
export { createTrainStep, type StepOptions, type StepResult, type TrainStep } from "./step.js";
