import { type Paint, type Scene, SIDE, type Sprite } from "./scene.js";
import { mix } from "./texture.js";

/** One frame's buffers, laid out as in `WorldClip`. */
export interface Canvas {
  readonly size: number;
  readonly pixels: Uint8ClampedArray;
  readonly flow?: Float32Array;
  readonly mask?: Uint8Array;
}

const RGB = new Float32Array(3);

/** The latest picture of each backdrop that stands still. Copying it is most of the cost of a frame. */
const stills = new WeakMap<Paint, Uint8ClampedArray>();

function paintBackdrop({ size, pixels }: Canvas, paint: Paint, offsetX: number, offsetY: number): void {
  const unit = SIDE / size;
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      paint((column + 0.5) * unit - offsetX, (row + 0.5) * unit - offsetY, RGB);
      for (let channel = 0; channel < 3; channel++) pixels[at++] = RGB[channel];
    }
  }
}

function drawBackdrop(canvas: Canvas, { backdrop, drift }: Scene, frame: number): void {
  const { size, pixels, flow } = canvas;
  const still = stills.get(backdrop);
  if (drift) {
    paintBackdrop(canvas, backdrop, drift[0] * frame, drift[1] * frame);
    flow?.fill((drift[0] * size) / SIDE).fill((drift[1] * size) / SIDE, size * size);
  } else if (still?.length === pixels.length) {
    pixels.set(still);
  } else {
    paintBackdrop(canvas, backdrop, 0, 0);
    stills.set(backdrop, pixels.slice());
  }
}

/** A pose in pixels: the point (u, v) of an object is at (x + u·cos − v·sin, y + u·sin + v·cos). */
interface Placement {
  readonly x: number;
  readonly y: number;
  /** Pixels to a unit. `cos` and `sin` include it. */
  readonly zoom: number;
  readonly cos: number;
  readonly sin: number;
}

export function placement({ poses }: Sprite, frame: number, size: number): Placement {
  const { x, y, angle = 0, scale = 1 } = poses[frame];
  const zoom = (scale * size) / SIDE;
  const toPixels = (units: number): number => (units * size) / SIDE - 0.5;
  return { x: toPixels(x), y: toPixels(y), zoom, cos: zoom * Math.cos(angle), sin: zoom * Math.sin(angle) };
}

/** An edge pixel is blended by how much of it is covered. Its flow and mask go to whatever covers its centre. */
function drawSprite({ size, pixels, flow, mask }: Canvas, sprite: Sprite, frame: number, id: number): void {
  const { x, y, zoom, cos, sin } = placement(sprite, frame, size);
  const next = flow && placement(sprite, frame + 1, size);
  const reach = sprite.outline.reach * zoom + 1;
  const [left, right] = [Math.max(0, Math.ceil(x - reach)), Math.min(size - 1, x + reach)];
  const [top, bottom] = [Math.max(0, Math.ceil(y - reach)), Math.min(size - 1, y + reach)];
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const u = ((column - x) * cos + (row - y) * sin) / (zoom * zoom);
      const v = ((row - y) * cos - (column - x) * sin) / (zoom * zoom);
      const coverage = Math.min(1, 0.5 - sprite.outline.distance(u, v) * zoom);
      if (coverage <= 0) continue;
      const at = row * size + column;
      sprite.paint(u, v, RGB);
      for (let c = 0; c < 3; c++) pixels[3 * at + c] = mix(pixels[3 * at + c], RGB[c], coverage);
      if (coverage < 0.5) continue;
      if (mask) mask[at] = id;
      if (flow && next) {
        // Differences of poses, so that a sprite at rest has a flow of exactly zero.
        flow[at] = next.x - x + u * (next.cos - cos) - v * (next.sin - sin);
        flow[size * size + at] = next.y - y + u * (next.sin - sin) + v * (next.cos - cos);
      }
    }
  }
}

export function drawFrame(canvas: Canvas, scene: Scene, frame: number): void {
  drawBackdrop(canvas, scene, frame);
  for (const [index, sprite] of scene.sprites.entries()) drawSprite(canvas, sprite, frame, index + 1);
}
