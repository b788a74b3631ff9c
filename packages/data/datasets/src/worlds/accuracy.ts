import { type Caption, parseCaption } from "./captions.js";

/** Shares of the samples. `right` counts those with every part that was asked for. */
export type ShapesAccuracy = Readonly<Record<"right" | keyof Caption, number>>;

/** How often what `readShapes` saw is what each prompt asked for. A part that a prompt leaves open is never wrong. */
export function shapesAccuracy(prompts: readonly string[], seen: readonly Caption[]): ShapesAccuracy {
  const wanted = prompts.map(parseCaption);
  const share = (...parts: (keyof Caption)[]): number =>
    seen.filter((found, i) => parts.every((part) => !wanted[i][part] || found[part] === wanted[i][part])).length /
    seen.length;
  return {
    right: share("color", "shape", "motion"),
    color: share("color"),
    shape: share("shape"),
    motion: share("motion"),
  };
}
