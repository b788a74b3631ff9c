import type { Frame } from "@reverie/media";
import { components } from "./plane.js";
import type { Flow } from "./types.js";

/** Red, yellow, green, cyan, blue and magenta, with the steps from each to the next: more where the eye sees more. */
const HUES = [
  { rgb: [1, 0, 0], steps: 15 },
  { rgb: [1, 1, 0], steps: 6 },
  { rgb: [0, 1, 0], steps: 4 },
  { rgb: [0, 1, 1], steps: 11 },
  { rgb: [0, 0, 1], steps: 13 },
  { rgb: [1, 0, 1], steps: 6 },
];

const WHEEL = HUES.flatMap(({ rgb, steps }, index) => {
  const next = HUES[(index + 1) % HUES.length].rgb;
  return Array.from({ length: steps }, (_, step) => rgb.map((value, c) => value + ((next[c] - value) * step) / steps));
});

/** Middlebury files mark unknown flow with values from here up. */
const UNKNOWN = 1e9;

/**
 * The colour code of Baker et al. (2011): hue is direction, and saturation is speed. Rest is white and unknown flow
 * black. `maxSpeed`, in pixels, is fully saturated; give the same one to all frames of a clip.
 */
export function flowPicture(flow: Flow, { maxSpeed }: { readonly maxSpeed?: number } = {}): Frame {
  const [{ data: x }, { data: y }] = components(flow);
  const speeds = x.map((value, pixel) => Math.hypot(value, y[pixel]));
  const full = maxSpeed || speeds.reduce((most, speed) => (speed < UNKNOWN ? Math.max(most, speed) : most), 0) || 1;
  const data = new Uint8Array(3 * speeds.length);
  for (const [pixel, speed] of speeds.entries()) {
    if (!(speed < UNKNOWN)) continue;
    const turns = (Math.atan2(y[pixel], x[pixel]) / (2 * Math.PI) + 1) % 1;
    const position = turns * (WHEEL.length - 1);
    const [before, after] = [WHEEL[Math.floor(position)], WHEEL[Math.ceil(position)]];
    for (let channel = 0; channel < 3; channel++) {
      const hue = before[channel] + (position % 1) * (after[channel] - before[channel]);
      data[3 * pixel + channel] = Math.round(255 * (speed <= full ? 1 - (speed / full) * (1 - hue) : 0.75 * hue));
    }
  }
  return { width: flow.width, height: flow.height, data };
}
