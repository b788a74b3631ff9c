import type { Frame } from "@reverie/media";
import { COLORS, type Color, clamp, PALETTE, RADIUS, SIDE } from "./scene.js";
import type { Point } from "./types.js";

/** Colour weaker than this share of a ball's is taken for noise or a cast. */
const NOISE = 0.12;
/** The radius that is searched, in ball radii. It holds a blurred ball. */
const WINDOW = 1.6;
/** The least colour in a window, in balls. Less is a speck or a faint smear. */
const LEAST_AMOUNT = 0.3;
/** The least share of it within one radius of the centre. An even flood or noise has 0.4. */
const LEAST_FOCUS = 0.6;
const REFINEMENTS = 5;

interface Stain extends Pick<Frame, "width" | "height"> {
  /** For each pixel, 0 without the colour and 1 with all of it. */
  readonly strength: Float32Array;
}

/** Each colour of the palette is strong in one channel, while the floor is grey. */
function stainOf({ data, width, height }: Frame, color: Color): Stain {
  const channel = COLORS.indexOf(color);
  const lead = (rgb: ArrayLike<number>, at: number): number =>
    rgb[at + channel] - Math.max(rgb[at + ((channel + 1) % 3)], rgb[at + ((channel + 2) % 3)]);
  const full = lead(PALETTE[color], 0);
  const strength = new Float32Array(width * height).map((_, i) => {
    return clamp((lead(data, 3 * i) / full - NOISE) / (1 - NOISE), 0, 1);
  });
  return { strength, width, height };
}

interface Weighing {
  readonly mass: number;
  readonly centre: Point;
}

function weigh({ strength, width, height }: Stain, [x, y]: Point, radius: number): Weighing {
  let [mass, sumX, sumY] = [0, 0, 0];
  for (let row = Math.max(0, Math.ceil(y - radius)); row < Math.min(height, y + radius); row++) {
    for (let column = Math.max(0, Math.ceil(x - radius)); column < Math.min(width, x + radius); column++) {
      const weight = (column - x) ** 2 + (row - y) ** 2 < radius ** 2 ? strength[row * width + column] : 0;
      mass += weight;
      sumX += weight * column;
      sumY += weight * row;
    }
  }
  return { mass, centre: mass > 0 ? [sumX / mass, sumY / mass] : [x, y] };
}

/** Mean shift from the densest place, so that a ghost elsewhere does not pull the centre toward it. */
function locate(stain: Stain, radius: number): Point | undefined {
  let best: Weighing = { mass: 0, centre: [0, 0] };
  for (let y = 0; y < stain.height; y += radius / 2) {
    for (let x = 0; x < stain.width; x += radius / 2) {
      const here = weigh(stain, [x, y], radius);
      if (here.mass > best.mass) best = here;
    }
  }
  for (let round = 0; round < REFINEMENTS; round++) best = weigh(stain, best.centre, WINDOW * radius);
  const amount = best.mass / (Math.PI * radius ** 2);
  const focus = weigh(stain, best.centre, radius).mass / best.mass;
  return amount >= LEAST_AMOUNT && focus >= LEAST_FOCUS ? best.centre : undefined;
}

/**
 * Finds the centre of the ball, puck or walker of each colour from pixels alone, in a true or a generated frame.
 * A colour that has no such object is absent from the result.
 */
export function locateBalls(frame: Frame): Partial<Record<Color, Point>> {
  const radius = (RADIUS * frame.width) / SIDE;
  const found: Partial<Record<Color, Point>> = {};
  for (const color of COLORS) {
    const centre = locate(stainOf(frame, color), radius);
    if (centre) found[color] = centre;
  }
  return found;
}
