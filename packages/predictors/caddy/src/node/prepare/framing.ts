import { quantile } from "@reverie/base";
import type { Box, Size } from "@reverie/media";
import type { FigureSummary } from "../../tracking/describe.js";

/** Room around what moves, as a share of its range. */
const ROOM = 0.06;
const WIDEST = 2;
/** A crop that would keep more than this share of the picture is not worth making. */
const NEARLY_ALL = 0.75;
/** The longer side of the model's frames lies between these, and gives the figure this many pixels if it can. */
const SIDES = { least: 128, most: 192, figure: 40 };
/** The figure should cover this share of the longer side in a frame, at a rate between these. */
const LEAST_STEP = 0.01;
const RATES = { least: 5, most: 30 };

export const longerSide = ({ width, height }: Size): number => Math.max(width, height);

/** The same proportions with this longer side or less, in even pixels. */
export function shrunkTo(size: Size, side: number): Size {
  const factor = side / longerSide(size);
  const even = (length: number): number => Math.max(2, 2 * Math.round((length * factor) / 2));
  return factor >= 1
    ? { width: size.width, height: size.height }
    : { width: even(size.width), height: even(size.height) };
}

export function scaleBox(box: Box, from: Size, to: Size): Box {
  const [across, down] = [to.width / from.width, to.height / from.height];
  const [x, y] = [Math.round(box.x * across), Math.round(box.y * down)];
  return {
    x,
    y,
    width: Math.round((box.x + box.width) * across) - x,
    height: Math.round((box.y + box.height) * down) - y,
  };
}

/** The part of the picture in which the figure was seen, without the `margin` that a shaking camera does not always show. */
export function chooseCrop({ sightings, extent }: FigureSummary, picture: Size, margin: number): Box {
  const boxes = sightings.map(({ box }) => box);
  const range = (start: "x" | "y", length: "width" | "height") => {
    const [from, to] = [
      quantile(
        boxes.map((box) => box[start]),
        0.005,
      ),
      quantile(
        boxes.map((box) => box[start] + box[length]),
        0.995,
      ),
    ];
    return {
      middle: (from + to) / 2,
      length: Math.max((to - from) * (1 + 2 * ROOM), 3 * extent[length]),
      whole: picture[length] - 2 * margin,
    };
  };
  const axes = [range("x", "width"), range("y", "height")];
  const lengths = axes.map(({ length, whole }, i) =>
    Math.min(whole, Math.ceil(Math.max(length, axes[1 - i].length / WIDEST))),
  );
  const isWorthIt = lengths[0] * lengths[1] < NEARLY_ALL * axes[0].whole * axes[1].whole;
  const [width, height] = isWorthIt ? lengths : axes.map(({ whole }) => whole);
  const [x, y] = [width, height].map((length, i) => {
    return Math.round(Math.min(margin + axes[i].whole - length, Math.max(margin, axes[i].middle - length / 2)));
  });
  return { x, y, width, height };
}

/** `figure` is its longer side as a share of the crop's, and `crop` is in the footage's own pixels. */
export function chooseSize(crop: Size, figure: number): Size {
  return shrunkTo(crop, Math.min(SIDES.most, Math.max(SIDES.least, SIDES.figure / figure)));
}

/** The highest whole fraction of the footage's rate at which a step shows. `speed` is in longer sides a second. */
export function chooseRate(native: number, speed: number): number {
  let every = Math.ceil(native / RATES.most - 0.01);
  while ((speed * every) / native < LEAST_STEP && native / (every + 1) >= RATES.least - 0.1) every++;
  return Number((native / every).toFixed(3));
}
