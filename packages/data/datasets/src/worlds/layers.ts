import type { Random } from "@reverie/tensor";
import { box, circle } from "./outlines.js";
import { pickDistinct, placePath, type Rgb, randomVelocity, type Scene, SPEED, type Sprite } from "./scene.js";
import { texture } from "./texture.js";
import type { Point } from "./types.js";

/** Furthest first. Each clip adds up to `DEPTH_JITTER` of each. */
const DEPTHS = [2.2, 1.45, 1];
const DEPTH_JITTER = 0.12;
const BACKGROUND_DEPTH = 5;
/** Units a frame that something at depth 1 shifts. The slowest still moves the furthest object by one. */
const CAMERA_SPEED = { slowest: 2.5, fastest: SPEED.fastest };

const HUES: readonly Rgb[] = [
  [205, 55, 55],
  [55, 195, 55],
  [60, 70, 205],
  [205, 195, 50],
  [195, 55, 195],
  [50, 195, 205],
];

/** Its size says nothing of its depth, which only motion and occlusion show. */
function cutout(random: Random, mean: Rgb, [vx, vy]: Point, frames: number): Sprite {
  const halfSize = (): number => random.uniform(5.5, 7.5);
  const outline = random.uniform() < 0.5 ? circle(halfSize()) : box(halfSize(), halfSize(), 2);
  const path = Array.from({ length: frames }, (_, frame) => ({ x: frame * vx, y: frame * vy }));
  const paint = texture(random, { mean, grain: 4, shade: 40, tint: 10 });
  return { outline, paint, poses: placePath(random, path, outline.reach) };
}

/** Textured objects before a camera that slides, so that each shifts in inverse proportion to its depth. */
export function layers(random: Random, frames: number): Scene {
  const heading = random.uniform(0, 2 * Math.PI);
  const speed = random.uniform(CAMERA_SPEED.slowest, CAMERA_SPEED.fastest);
  const parallax = (depth: number): Point => [(speed * Math.cos(heading)) / depth, (speed * Math.sin(heading)) / depth];

  const cameraOnly = random.uniform() < 0.5;
  const depths = DEPTHS.map((depth) => depth * random.uniform(1, 1 + DEPTH_JITTER));
  const sprites = pickDistinct(random, HUES, depths.length).map((hue, index) =>
    cutout(random, hue, cameraOnly ? parallax(depths[index]) : randomVelocity(random), frames),
  );
  return {
    backdrop: texture(random, { mean: [125, 125, 125], grain: 7, shade: 55, tint: 18 }),
    drift: parallax(BACKGROUND_DEPTH),
    sprites,
    labels: { depths, backgroundDepth: BACKGROUND_DEPTH, cameraOnly },
  };
}
