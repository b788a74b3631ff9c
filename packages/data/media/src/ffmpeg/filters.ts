import type { Layout } from "../layout.js";
import type { Box, Size } from "../types.js";
import { isBeyondStandard, toStandardColour } from "./colour.js";
import type { VideoStream } from "./probe.js";

/** Without these ffmpeg darkens by about one level, and takes chroma from pairs of pixels even at odd widths. */
export const EXACT_SCALING = "accurate_rnd+full_chroma_int+full_chroma_inp";

const INVERT = "lutrgb=r=255-val:g=255-val:b=255-val";
/** Premultiplying lays a picture over black, so between two inversions it lays it over white. */
const OVER_WHITE = [INVERT, "premultiply=inplace=1", INVERT];

/** Where it does not shrink, ffmpeg's area filter shifts chroma by half a pixel, and so does its bilinear one. */
function scale(
  from: Size,
  to: Size,
  filter = to.height < from.height && to.width < from.width ? "area" : "bicubic",
): string {
  return `scale=${to.width}:${to.height}:flags=${filter}+${EXACT_SCALING}`;
}

/** In fractions of the frame, so that it holds for any pixel aspect and when the stream changes size. */
function crop(box: Box, whole: Size): string {
  const across = (pixels: number): string => `round(iw*${pixels}/${whole.width})`;
  const down = (pixels: number): string => `round(ih*${pixels}/${whole.height})`;
  return `crop=${across(box.width)}:${down(box.height)}:${across(box.x)}:${down(box.y)}:exact=1`;
}

/** Scales and converts to RGB. */
function toRgb({ colour, transparent, squarePixels }: VideoStream, from: Size, to: Size): string[] {
  const matrix = colour.matrix === "bt709" ? ":in_color_matrix=bt709" : "";
  // Interpolating chroma would draw hidden colours into the visible edge.
  if (transparent)
    return [scale(from, to, squarePixels ? "neighbor" : "bicubic") + matrix, "format=gbrap", ...OVER_WHITE];
  if (isBeyondStandard(colour)) {
    const tagged = /^(bt709|smpte170m|bt470bg)$/.test(colour.matrix) ? "auto" : "bt2020";
    return [`${scale(from, to)}:in_color_matrix=${tagged}`, ...toStandardColour(colour), "format=rgb24"];
  }
  return [scale(from, to) + matrix, "format=rgb24"];
}

/** Filters from decoded frames to RGB frames laid out as `layout` says. */
export function pictureFilters(stream: VideoStream, { region, target, size }: Layout): string[] {
  const { info } = stream;
  const whole = region.width === info.width && region.height === info.height;
  const shrinks = region.width >= 2 * target.width && region.height >= 2 * target.height;
  const onChromaGrid = stream.squarePixels && [region.x, region.y, region.width, region.height].every(isEven);
  // Converting last touches the fewest pixels. But a crop off the chroma grid shifts colours by a pixel, which only
  // shrinking hides, and scaling a transparent picture spreads the colours hidden in it.
  const convertLast = !stream.transparent && (whole || shrinks || onChromaGrid);
  const cut = whole ? [] : [crop(region, info)];
  const filters = convertLast
    ? [...cut, ...toRgb(stream, region, target)]
    : [...toRgb(stream, info, info), ...cut, scale(region, target)];
  return [...filters, "format=rgb24", `pad=${size.width}:${size.height}:${target.x}:${target.y}:black`];
}

function isEven(value: number): boolean {
  return value % 2 === 0;
}
