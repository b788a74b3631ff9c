/** One of the overlapping stretches that cover an axis, in positions of the latent grid. */
export interface Tile {
  readonly start: number;
  readonly length: number;
  /** Where it takes over from the tile before, and where the next takes over from it. */
  readonly seams: readonly [number, number];
  /** The width of the cross-fade at a seam. */
  readonly fade: number;
}

/** Tiles of equal length, so that a network compiles once. Each overlaps the next by a quarter or more. */
export function tilesAlong(total: number, longest: number): Tile[] {
  const length = Math.min(total, Math.max(longest, 8));
  const fade = Math.ceil(length / 8);
  const count = total === length ? 1 : Math.ceil((total - 2 * fade) / (length - 2 * fade));
  const startOf = (i: number): number => Math.round((i * (total - length)) / Math.max(1, count - 1));
  const seamBefore = (i: number): number => {
    if (i === 0) return Number.NEGATIVE_INFINITY;
    return i === count ? Number.POSITIVE_INFINITY : (startOf(i - 1) + length + startOf(i)) / 2;
  };
  return Array.from({ length: count }, (_, i) => ({
    start: startOf(i),
    length,
    seams: [seamBefore(i), seamBefore(i + 1)],
    fade,
  }));
}

/**
 * A tile's share of each of its output values, `scale` of them to a grid position. The shares of all tiles sum to 1,
 * and are 0 near a cut edge, where a network sees padding. Codes cannot be mixed, so theirs are 0 or 1.
 */
export function sharesOf({ start, length, seams, fade }: Tile, scale: number, mix: boolean): number[] {
  const past = (place: number, seam: number): number =>
    mix ? Math.min(1, Math.max(0, (place - seam) / fade + 0.5)) : Number(place >= seam);
  return Array.from({ length: length * scale }, (_, i) => {
    const place = start + (i + 0.5) / scale;
    return past(place, seams[0]) - past(place, seams[1]);
  });
}
