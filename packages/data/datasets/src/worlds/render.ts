import { formatBytes, InputError } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import type { Flow } from "@reverie/flow";
import { type Key, type Random, randomKey } from "@reverie/tensor";
import { requireChoice } from "../checks.js";
import { WORLDS } from "../names.js";
import type { Split } from "../types.js";
import { balls } from "./balls.js";
import { drawFrame, placement } from "./draw.js";
import { layers } from "./layers.js";
import { pucks } from "./pucks.js";
import { type Scene, SIDE } from "./scene.js";
import { shapes } from "./shapes.js";
import type { ClipOptions, Point, World, WorldClip } from "./types.js";
import { walker } from "./walker.js";

type Simulation = (random: Random, frames: number, prompt?: string) => Scene;

const SIMULATIONS: Readonly<Record<World, Simulation>> = { balls, pucks, walker, shapes, layers };
const SIZES = { smallest: 8, largest: 16_384 };
/** Node 20 cannot make a longer typed array. */
const LARGEST_BUFFER = 2 ** 32;
/** Asking the system takes longer than drawing a clip, so small ones are not checked. */
const SMALL_CLIP_BYTES = 2 ** 26;

export function parseWorld(name: string): World {
  return requireChoice("world", name, WORLDS);
}

/** The key of one clip of a dataset, whether it is written or streamed. */
export function worldKey(seed: number, split: Split, index: number): Key {
  return randomKey(seed).fold(split).fold(index);
}

/** The bytes that a clip takes in memory. Refuses options that cannot be drawn. */
export function clipBytes({ frames, size = SIDE, flows, masks }: ClipOptions): number {
  if (!Number.isInteger(frames) || frames < 1) {
    throw new InputError(`frames must be a whole number, at least 1 (got ${frames})`);
  }
  if (!Number.isInteger(size) || size < SIZES.smallest || size > SIZES.largest) {
    throw new InputError(`size must be a whole number from ${SIZES.smallest} to ${SIZES.largest} (got ${size})`);
  }
  const bytes = frames * size * size * (3 + (flows ? 8 : 0) + (masks ? 1 : 0));
  if (bytes > SMALL_CLIP_BYTES && bytes > Math.min(memoryLimit(), LARGEST_BUFFER)) {
    throw new InputError(`a clip of ${frames} frames at ${size} px needs ${formatBytes(bytes)}; lower frames or size`);
  }
  return bytes;
}

/** Simulates and draws one clip. Equal keys give equal clips. */
export function renderClip(world: World, key: Key, options: ClipOptions): WorldClip {
  const { frames, size = SIDE, prompt } = options;
  clipBytes(options);
  if (prompt !== undefined && world !== "shapes") throw new InputError(`only shapes takes a prompt, not ${world}`);
  const scene = SIMULATIONS[parseWorld(world)](key.fold(world).random(), frames, prompt);

  const area = size * size;
  const pixels = new Uint8ClampedArray(frames * area * 3);
  const flows = options.flows ? new Float32Array((frames - 1) * area * 2) : undefined;
  const masks = options.masks ? new Uint8Array(frames * area) : undefined;
  const positions: Point[][] = [];
  for (let frame = 0; frame < frames; frame++) {
    const [from, to] = [frame * area, (frame + 1) * area];
    const flow = frame + 1 < frames ? flows?.subarray(2 * from, 2 * to) : undefined;
    drawFrame({ size, pixels: pixels.subarray(3 * from, 3 * to), flow, mask: masks?.subarray(from, to) }, scene, frame);
    positions.push(scene.sprites.map((sprite) => placement(sprite, frame, size)).map(({ x, y }) => [x, y]));
  }
  return { frames, size, pixels: new Uint8Array(pixels.buffer), flows, masks, labels: { positions, ...scene.labels } };
}

/** Simulates a clip, and draws a frame of it only when that is asked for. The pixels are those of `renderClip`. */
export function frameDrawer(world: World, key: Key, options: ClipOptions): (frame: number) => Uint8Array {
  const { frames, size = SIDE } = options;
  clipBytes(options);
  const scene = SIMULATIONS[world](key.fold(world).random(), frames);
  return (frame) => {
    const pixels = new Uint8ClampedArray(size * size * 3);
    drawFrame({ size, pixels }, scene, frame);
    return new Uint8Array(pixels.buffer);
  };
}

/** The motion from a frame to the next, of a clip that was drawn with flows. */
export function flowOfFrame({ size, flows = new Float32Array() }: WorldClip, frame: number): Flow {
  const length = 2 * size * size;
  return { width: size, height: size, data: flows.subarray(frame * length, (frame + 1) * length) };
}
