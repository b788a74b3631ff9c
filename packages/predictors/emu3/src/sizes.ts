import { InputError, roundToEven } from "@reverie/base";
import type { Size } from "@reverie/media/frames";
import type { Pictures } from "./config.js";

const MOST_OBLONG = 200;

/** The size at which an image is read: whole cells, its own proportions, and an area within the limits. */
export function readingSize({ width, height }: Size, cell: Size, { leastPixels, mostPixels }: Pictures): Size {
  if (Math.max(width / height, height / width) > MOST_OBLONG) {
    throw new InputError(`an image of ${width}x${height} is over ${MOST_OBLONG} times as long as it is wide; crop it`);
  }
  const sized = (cells: (count: number) => number): Size => ({
    width: cells(width / cell.width) * cell.width,
    height: cells(height / cell.height) * cell.height,
  });
  const near = sized(roundToEven);
  const area = near.width * near.height;
  if (area > mostPixels)
    return sized((count) => Math.max(1, Math.floor(count / Math.sqrt((width * height) / mostPixels))));
  return area < leastPixels ? sized((count) => Math.ceil(count * Math.sqrt(leastPixels / (width * height)))) : near;
}

/** The size of a new image of about `area` pixels, for a ratio such as "16:9". */
export function drawingSize(ratio: string, area: number, cell: Size): Size {
  const [across, down] = (/^(\d+(?:\.\d+)?):(\d+(?:\.\d+)?)$/.exec(ratio.trim()) ?? []).slice(1).map(Number);
  if (!(across > 0 && down > 0))
    throw new InputError(`ratio: cannot read "${ratio}"; write width:height, such as 16:9`);
  const unit = Math.sqrt(area / (across * down));
  const [columns, rows] = [(across * unit) / cell.width, (down * unit) / cell.height].map(roundToEven);
  if (columns >= 1 && rows >= 1) return { width: columns * cell.width, height: rows * cell.height };
  throw new InputError(`area: ${area} pixels at ${ratio} are less than one code across; raise it`);
}
