export { type ShapesAccuracy, shapesAccuracy } from "./accuracy.js";
export { asShapes, CAPTION_PARTS, type Caption, parseCaption } from "./captions.js";
export { locateBalls } from "./locate.js";
export { readShapes } from "./read-shapes.js";
export { parseWorld, renderClip, worldKey } from "./render.js";
export type { Color } from "./scene.js";
export type { ClipOptions, Point, World, WorldClip, WorldLabels, WriteWorldOptions, WrittenWorld } from "./types.js";
export { WALKER_ACTIONS } from "./walker.js";
export { writeWorld } from "./write.js";
