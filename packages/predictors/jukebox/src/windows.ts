import { factorOf } from "./config.js";
import type { Prior } from "./network/prior.js";

/** Where each window starts, for a level of `total` codes. The last is moved back so that it ends with them. */
export function windowStarts({ config: { context, hopFraction }, place: { above } }: Prior, total: number): number[] {
  // A window must start where a code of the level above does.
  const unit = above ? factorOf(above) : 1;
  const step = Math.max(1, Math.floor((hopFraction * context) / unit)) * unit;
  const last = Math.max(0, total - context);
  return Array.from({ length: Math.ceil(last / step) + 1 }, (_, window) => Math.min(window * step, last));
}
