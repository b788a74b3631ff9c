import { InputError } from "@reverie/base";
import type { Footage } from "./options.js";
import { formatSize } from "./size.js";
import type { Box, Point, Size } from "./types.js";

/** The `region` of a source frame is scaled into the `target` of a black frame of `size`. */
export interface Layout {
  readonly region: Box;
  readonly target: Box;
  readonly size: Size;
  /** What fitting did to the picture, beyond scaling it. */
  readonly note?: string;
}

function whole({ width, height }: Size): Box {
  return { x: 0, y: 0, width, height };
}

/** The largest box with the proportions of `shape` in the middle of `outer`. */
function centred(shape: Size, outer: Box): Box {
  const scale = Math.min(outer.width / shape.width, outer.height / shape.height);
  const width = Math.max(1, Math.round(shape.width * scale));
  const height = Math.max(1, Math.round(shape.height * scale));
  return { x: outer.x + ((outer.width - width) >> 1), y: outer.y + ((outer.height - height) >> 1), width, height };
}

export function requireInside(box: Box, frame: Size): void {
  const { x, y, width, height } = box;
  if (x >= 0 && y >= 0 && x + width <= frame.width && y + height <= frame.height) return;
  throw new InputError(
    `crop: ${x},${y},${width},${height} reaches outside the ${formatSize(frame)} picture; give x,y,width,height within it`,
  );
}

export function layOut(source: Size, { crop, size, fit = "crop" }: Pick<Footage, "crop" | "size" | "fit">): Layout {
  const region = crop ?? whole(source);
  requireInside(region, source);
  const { width, height } = size ?? region;
  const plain = { region, target: whole({ width, height }), size: { width, height } };
  const kept = centred(plain.size, region);
  const [cutAcross, cutDown] = [region.width - kept.width, region.height - kept.height];
  if (cutAcross === 0 && cutDown === 0) return plain;

  const change = `${formatSize(region)} to ${formatSize(plain.size)}`;
  if (fit === "stretch") return { ...plain, note: `stretched ${change}` };
  if (fit === "pad") return { ...plain, target: centred(region, plain.target), note: `padded ${change} with black` };
  const share = Math.round(100 * (cutAcross / region.width + cutDown / region.height));
  const cut = cutAcross ? `${cutAcross} columns at the left and right` : `${cutDown} rows at the top and bottom`;
  return { ...plain, region: kept, note: `fitting ${change} cuts ${cut} (${share}%); fit "pad" keeps everything` };
}

/** Where a point of the source lies once the frame is laid out. One that is cut off lies outside `target`. */
export function toModelPoint({ region, target }: Pick<Layout, "region" | "target">, { x, y }: Point): Point {
  return {
    x: target.x + ((x + 0.5 - region.x) * target.width) / region.width - 0.5,
    y: target.y + ((y + 0.5 - region.y) * target.height) / region.height - 0.5,
  };
}
