import { type Random, randomKey } from "@reverie/tensor";
import type { Paint, Rgb } from "./scene.js";

/** Knots along each side of a texture, after which it repeats. A power of two, so that a bit mask wraps. */
const KNOTS = 16;

interface TextureStyle {
  readonly mean: Rgb;
  /** Units between knots. */
  readonly grain: number;
  /** How far a knot's brightness, and then each of its channels, may be from the mean. */
  readonly shade: number;
  readonly tint: number;
}

/** Value noise: random colours on a lattice, blended smoothly, so that it can be drawn at any offset and size. */
export function texture(random: Random, { mean, grain, shade, tint }: TextureStyle): Paint {
  const shades = random.fill(new Float32Array(KNOTS * KNOTS));
  const knots = random
    .fill(new Float32Array(KNOTS * KNOTS * 3))
    .map((draw, i) => mean[i % 3] + shade * (2 * shades[Math.floor(i / 3)] - 1) + tint * (2 * draw - 1));

  return (u, v, rgb) => {
    const column = Math.floor(u / grain);
    const row = Math.floor(v / grain);
    const across = ease(u / grain - column);
    const down = ease(v / grain - row);
    const left = (column & (KNOTS - 1)) * 3;
    const right = ((column + 1) & (KNOTS - 1)) * 3;
    const top = (row & (KNOTS - 1)) * KNOTS * 3;
    const bottom = ((row + 1) & (KNOTS - 1)) * KNOTS * 3;
    for (let channel = 0; channel < 3; channel++) {
      const upper = mix(knots[top + left + channel], knots[top + right + channel], across);
      const lower = mix(knots[bottom + left + channel], knots[bottom + right + channel], across);
      rgb[channel] = mix(upper, lower, down);
    }
  };
}

function ease(fraction: number): number {
  return fraction * fraction * (3 - 2 * fraction);
}

export function mix(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction;
}

/** One gentle grey floor for every clip, which leaves a tiny model's capacity for the things that move. */
export const FLOOR = texture(randomKey(0).fold("floor").random(), {
  mean: [150, 150, 150],
  grain: 8,
  shade: 16,
  tint: 0,
});
