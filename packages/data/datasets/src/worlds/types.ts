import type { WORLDS } from "../names.js";
import type { Color } from "./scene.js";

export type World = (typeof WORLDS)[number];

/** [x, y] in pixels, x to the right and y down. The centre of the top left pixel is [0, 0]. */
export type Point = readonly [x: number, y: number];

export interface ClipOptions {
  readonly frames: number;
  /** Width and height in pixels, 64 by default. The same key gives the same scene at every size. */
  readonly size?: number;
  readonly flows?: boolean;
  readonly masks?: boolean;
  /** For `shapes`: the caption to draw, in place of a random one. */
  readonly prompt?: string;
}

export interface WorldLabels {
  /** Each object's centre: [frame][object]. */
  readonly positions: readonly (readonly Point[])[];
  /** `balls`, `pucks` and `walker`: each object's colour by name. */
  readonly colors?: readonly Color[];
  /** `walker`: what takes frame t to frame t + 1. An index into `WALKER_ACTIONS`. */
  readonly actions?: readonly number[];
  /** `shapes`: "COLOUR SHAPE MOTION". */
  readonly prompt?: string;
  /** `layers`: each object's distance from the camera. */
  readonly depths?: readonly number[];
  /** `layers`: the distance of the backdrop, which is behind every object. */
  readonly backgroundDepth?: number;
  /** `layers`: true when nothing moves but the camera. */
  readonly cameraOnly?: boolean;
}

export interface WorldClip {
  readonly frames: number;
  readonly size: number;
  /** RGB, [frames, size, size, 3]. */
  readonly pixels: Uint8Array;
  /** Where each pixel goes in the next frame, x then y: [frames − 1, 2, size, size]. */
  readonly flows?: Float32Array;
  /** 0 for the background and n + 1 for object n: [frames, size, size]. */
  readonly masks?: Uint8Array;
  readonly labels: WorldLabels;
}

export interface WriteWorldOptions {
  /** Training clips. `val` and `test` each get a tenth as many, and at least one. */
  readonly clips?: number;
  readonly frames?: number;
  readonly size?: number;
  readonly seed?: number;
  /** Replace a dataset that is already there. */
  readonly force?: boolean;
}

export interface WrittenWorld {
  readonly world: World;
  readonly out: string;
  readonly clips: { readonly train: number; readonly val: number; readonly test: number };
  readonly frames: number;
  readonly size: number;
}
