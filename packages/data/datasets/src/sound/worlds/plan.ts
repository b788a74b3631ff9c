import type { SoundLabels, Tier } from "../types.js";

/** A synthetic clip before it is sounded. Its labels do not depend on the rate. */
export interface SoundPlan {
  readonly labels: SoundLabels;
  readonly tiers: readonly Tier[];
  /** Adds the clip to silence, at any scale. */
  play(target: Float32Array, rate: number): void;
}
