import { InputError, quantile } from "@reverie/base";
import type { Frame, Size } from "@reverie/media";
import type { Background } from "./background.js";
import { locate, type Sighting } from "./locate.js";

/** A figure shows in at least this share of the frames, and covers at most this share of one. */
const LEAST_PRESENCE = 0.05;
const MOST_COVER = 0.35;
/** A patch under this share of the figure's usual area is noise, or too little of it to follow. */
const LEAST_SHARE = 0.3;

export interface FigureSummary {
  readonly sightings: readonly Sighting[];
  /** The size of a box around its centre that nearly always holds it. */
  readonly extent: Size;
  readonly leastMass: number;
}

/** Sizes up what moves, from frames spread over the footage called `name`. Refuses footage without a figure. */
export function describeFigure(samples: readonly Frame[], background: Background, name: string): FigureSummary {
  const found = samples.flatMap((frame) => locate(frame, background) ?? []);
  if (found.length < LEAST_PRESENCE * samples.length) {
    throw new InputError(
      `${name}: nothing moves against the background; use other footage, or crop closer to what does`,
    );
  }
  const masses = found.map(({ mass }) => mass);
  if (quantile(masses, 0.5) > MOST_COVER * background.tolerance.length) {
    const remedy = "use footage from a fixed camera, or train the paper's network with `caddy train --config small`";
    throw new InputError(
      `${name}: most of the picture changes, so there is no background to find a figure on; ${remedy}`,
    );
  }
  const leastMass = LEAST_SHARE * quantile(masses, 0.75);
  const sightings = found.filter(({ mass }) => mass >= leastMass);
  const across = (of: (sighting: Sighting) => number): number => 2 * quantile(sightings.map(of), 0.85) + 1;
  const extent = {
    width: across(({ x, box }) => Math.max(x - box.x, box.x + box.width - 1 - x)),
    height: across(({ y, box }) => Math.max(y - box.y, box.y + box.height - 1 - y)),
  };
  return { sightings, extent, leastMass };
}
