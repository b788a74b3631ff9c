import type { Frame, Point } from "./types.js";

type Colour = readonly [red: number, green: number, blue: number];

function distanceToStroke(x: number, y: number, [a, b]: readonly [Point, Point]): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - a.x - along * dx, y - a.y - along * dy);
}

/** A copy of the frame with an antialiased arrow, outlined in black to show on any picture. One of no length is a dot. */
export function drawArrow(frame: Frame, from: Point, to: Point, colour: Colour = [255, 255, 255]): Frame {
  const { width, height } = frame;
  const radius = Math.max(0.5, Math.min(width, height) / 200);
  const head = Math.min(8 * radius, Math.hypot(to.x - from.x, to.y - from.y) / 2);
  const back = Math.atan2(from.y - to.y, from.x - to.x);
  const barb = (turn: number): Point => ({
    x: to.x + head * Math.cos(back + turn),
    y: to.y + head * Math.sin(back + turn),
  });
  const strokes = [from, barb(0.5), barb(-0.5)].map((start): [Point, Point] => [start, to]);
  const reach = head + 2 * radius + 1;
  const span = (a: number, b: number, length: number): number[] => [
    Math.max(0, Math.floor(Math.min(a, b) - reach)),
    Math.min(length - 1, Math.ceil(Math.max(a, b) + reach)),
  ];
  const [[left, right], [top, bottom]] = [span(from.x, to.x, width), span(from.y, to.y, height)];
  const data = Uint8Array.from(frame.data);
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const distance = Math.min(...strokes.map((stroke) => distanceToStroke(x, y, stroke)));
      const [outline, fill] = [2 * radius, radius].map((edge) => Math.max(0, Math.min(1, edge + 0.5 - distance)));
      for (const [channel, level] of colour.entries()) {
        const at = 3 * (y * width + x) + channel;
        data[at] = Math.round(data[at] * (1 - outline) * (1 - fill) + level * fill);
      }
    }
  }
  return { width, height, data };
}
