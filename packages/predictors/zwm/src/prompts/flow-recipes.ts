import { parseSettings } from "@reverie/base";
import type { ZwmConfig } from "../config.js";
import { FlowSettings } from "../options.js";

export interface FlowRecipe extends Required<Omit<FlowSettings, "recipe" | "maskRatio" | "threshold">> {
  /** These two depend on the model where they are left out. */
  readonly maskRatio?: number;
  readonly threshold?: number;
  /** Take the prediction's derivative along the spot, in place of a difference. */
  readonly derivative: boolean;
  /** Darken bright pixels, where a bright spot would be clipped, and find peaks to a fraction of a pixel. */
  readonly fine: boolean;
}

export const PUBLISHED_THRESHOLD = 0.4;
/** A network that moves pixels shows the spot at nearly its full strength, which scores 13, so it has its own. */
const TRANSPORT_THRESHOLD = 4;

export const usualThreshold = ({ transport }: ZwmConfig): number =>
  transport ? TRANSPORT_THRESHOLD : PUBLISHED_THRESHOLD;

const published: FlowRecipe = {
  masks: 5,
  pool: 0,
  zooms: 4,
  zoomStride: 1,
  sigma: 2,
  magnifier: 1,
  amplitude: 255,
  blur: false,
  squish: true,
  threshold: PUBLISHED_THRESHOLD,
  seed: 1110,
  derivative: false,
  fine: false,
};
const fast: FlowRecipe = {
  ...published,
  pool: 32,
  zooms: 0,
  sigma: 1,
  amplitude: 128,
  threshold: undefined,
  fine: true,
};
const RECIPES = { published, fast, derivative: { ...fast, derivative: true } };

export function flowRecipe(settings: FlowSettings): FlowRecipe {
  const { recipe, ...changes } = parseSettings(FlowSettings, settings, "the flow's settings");
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return { ...RECIPES[recipe], ...Object.fromEntries(given) };
}
