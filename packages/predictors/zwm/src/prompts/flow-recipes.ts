import { parseSettings } from "@reverie/base";
import { FlowSettings } from "../options.js";

export interface FlowRecipe extends Required<Omit<FlowSettings, "recipe" | "maskRatio">> {
  readonly maskRatio?: number;
  /** Take the prediction's derivative along the spot, in place of a difference. */
  readonly derivative: boolean;
  /** Darken bright pixels, where a bright spot would be clipped, and find peaks to a fraction of a pixel. */
  readonly fine: boolean;
}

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
  threshold: 0.4,
  seed: 1110,
  derivative: false,
  fine: false,
};
const fast: FlowRecipe = { ...published, pool: 32, zooms: 0, sigma: 1, amplitude: 128, fine: true };
const RECIPES = { published, fast, derivative: { ...fast, derivative: true } };

export function flowRecipe(settings: FlowSettings): FlowRecipe {
  const { recipe, ...changes } = parseSettings(FlowSettings, settings, "the flow's settings");
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return { ...RECIPES[recipe], ...Object.fromEntries(given) };
}
