import { InputError, suggest } from "@reverie/base";
import { COLORS, type Color } from "./scene.js";

/** What the captions of `shapes` can say. Diagonal motions may also leave out the word "diagonally". */
export const CAPTION_PARTS = {
  colors: COLORS,
  shapes: ["circle", "square", "triangle"],
  motions: [
    "moving up",
    "moving down",
    "moving left",
    "moving right",
    "moving diagonally up-left",
    "moving diagonally up-right",
    "moving diagonally down-left",
    "moving diagonally down-right",
    "bouncing vertically",
    "bouncing horizontally",
    "zigzagging vertically",
    "zigzagging horizontally",
    "rotating clockwise",
    "rotating counter-clockwise",
    "shrinking",
    "expanding",
  ],
} as const;

export type Shape = (typeof CAPTION_PARTS.shapes)[number];
export type Motion = (typeof CAPTION_PARTS.motions)[number];

export interface Caption {
  readonly color?: Color;
  readonly shape?: Shape;
  readonly motion?: Motion;
}

export function shortWording(motion: string): string {
  return motion.replace("diagonally ", "");
}

/** Reads "COLOUR SHAPE MOTION", of which any part may be left out. Synonyms give the same motion. */
export function parseCaption(prompt: string): Caption {
  const words = prompt.toLowerCase().match(/\S+/g) ?? [];
  const take = <Word extends string>(choices: readonly Word[]): Word | undefined => {
    const found = choices.find((choice) => choice === words[0]);
    if (found) words.shift();
    return found;
  };
  const [color, shape] = [take(CAPTION_PARTS.colors), take(CAPTION_PARTS.shapes)];
  const rest = words.join(" ");
  const motion = CAPTION_PARTS.motions.find((known) => shortWording(known) === shortWording(rest));
  if (motion || rest === "") return { color, shape, motion };
  const { colors, shapes, motions } = CAPTION_PARTS;
  const remedy = shape
    ? `"${rest}" is no motion; ${suggest(rest, motions)}`
    : `begin with a colour (${colors.join(", ")}) and a shape (${shapes.join(", ")})`;
  throw new InputError(`cannot draw "${prompt}": ${remedy}`);
}

/** What a caption of the `shapes` world asks for; undefined for any other. */
export function asShapes(caption: string): Required<Caption> | undefined {
  try {
    const { color, shape, motion } = parseCaption(caption);
    return color && shape && motion && { color, shape, motion };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
