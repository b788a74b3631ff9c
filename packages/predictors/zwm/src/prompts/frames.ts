import { InputError, roundToEven } from "@reverie/base";
import { cropFrame, type Frame, formatSize, type Point, resizeFrame, type Size, sameSize } from "@reverie/media/frames";
import type { Grid } from "../config.js";

export const squareOf = ({ resolution }: Grid): Size => ({ width: resolution, height: resolution });

export const isInside = ({ x, y }: Point, { width, height }: Size): boolean =>
  x >= 0 && y >= 0 && x < width && y < height;

export function requireInside(points: readonly Point[], size: Size): void {
  const outside = points.find((point) => !isInside(point, size));
  if (!outside) return;
  const remedy = `give x from 0 to ${size.width - 1} and y from 0 to ${size.height - 1}`;
  throw new InputError(`the point ${outside.x},${outside.y} is off the ${formatSize(size)} image; ${remedy}`);
}

export function requireSameSize(first: Size, second: Size): void {
  if (sameSize(first, second)) return;
  const sizes = `${formatSize(first)} and ${formatSize(second)}`;
  throw new InputError(`the two frames differ in size (${sizes}); scale or crop one to the size of the other`);
}

/** The short side is scaled to the model's, and the middle square is kept. */
function middleOf({ width, height }: Size, { resolution }: Grid): { scaled: Size; corner: Point } {
  const [across, down] = [width, height].map((side) => Math.floor((resolution * side) / Math.min(width, height)));
  const [x, y] = [across, down].map((side) => roundToEven((side - resolution) / 2));
  return { scaled: { width: across, height: down }, corner: { x, y } };
}

/** The original's standard transform: the middle square of a frame, at the model's size. */
export function middleSquare(frame: Frame, grid: Grid): Frame {
  const { scaled, corner } = middleOf(frame, grid);
  return cropFrame(resizeFrame(frame, scaled, "bilinear"), { ...corner, ...squareOf(grid) });
}

/** Where a point of a frame lies in its `middleSquare`. One that is cut off is refused. */
export function intoMiddleSquare(point: Point, size: Size, grid: Grid): Point {
  requireInside([point], size);
  const { scaled, corner } = middleOf(size, grid);
  const x = (point.x * scaled.width) / size.width - corner.x;
  const y = (point.y * scaled.height) / size.height - corner.y;
  if (isInside({ x, y }, squareOf(grid))) return { x, y };
  const cause = `lies outside the middle square of the ${formatSize(size)} image, which is all that the model sees`;
  throw new InputError(`the point ${point.x},${point.y} ${cause}; crop the image around it`);
}
