import type { Outline } from "./scene.js";

// Math.hypot guards against overflow, and is several times slower.
function length(u: number, v: number): number {
  return Math.sqrt(u * u + v * v);
}

export function circle(radius: number): Outline {
  return { reach: radius, distance: (u, v) => length(u, v) - radius };
}

export function box(halfWidth: number, halfHeight: number, rounding = 0): Outline {
  return {
    reach: length(halfWidth - rounding, halfHeight - rounding) + rounding,
    distance(u, v) {
      const across = Math.abs(u) - halfWidth + rounding;
      const down = Math.abs(v) - halfHeight + rounding;
      return length(Math.max(across, 0), Math.max(down, 0)) + Math.min(Math.max(across, down), 0) - rounding;
    },
  };
}

/** Equilateral and pointing up, with its corners `radius` from its centre. */
export function triangle(radius: number): Outline {
  return { reach: radius, distance: (u, v) => Math.max(v, (Math.sqrt(3) * Math.abs(u) - v) / 2) - radius / 2 };
}

export function moved(outline: Outline, x: number, y: number): Outline {
  return { reach: outline.reach + length(x, y), distance: (u, v) => outline.distance(u - x, v - y) };
}

export function union(first: Outline, second: Outline): Outline {
  return {
    reach: Math.max(first.reach, second.reach),
    distance: (u, v) => Math.min(first.distance(u, v), second.distance(u, v)),
  };
}
