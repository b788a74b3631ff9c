import { type Frame, resizeFrame, type Size } from "@reverie/media";

/** Switches to a screen of its own without a cursor, and back. */
export const ENTER = "\x1b[?1049h\x1b[?25l";
export const LEAVE = "\x1b[?25h\x1b[?1049l";

/** The nearest colour of the 256-colour palette: one of its greys, or of its 6×6×6 cube. */
function paletteIndex(rgb: Uint8Array): number {
  const [least, most] = [Math.min(...rgb), Math.max(...rgb)];
  if (most - least < 24) return 232 + Math.min(23, Math.max(0, Math.round(((least + most) / 2 - 8) / 10)));
  return (
    16 + rgb.reduce((index, level) => 6 * index + (level < 48 ? 0 : Math.max(1, Math.round((level - 55) / 40))), 0)
  );
}

/** A whole screen: the frame in half blocks, two pixels to a character, and lines of text below it. */
export function drawScreen(frame: Frame, text: readonly string[], screen: Size, trueColour: boolean): string {
  const zoom = Math.min(screen.width / frame.width, (2 * Math.max(1, screen.height - text.length)) / frame.height);
  const [width, rows] = [frame.width * zoom, (frame.height * zoom) / 2].map((length) =>
    Math.max(1, Math.floor(length)),
  );
  const { data } = resizeFrame(frame, { width, height: 2 * rows });
  const colour = (x: number, y: number): string => {
    const rgb = data.subarray(3 * (y * width + x), 3 * (y * width + x + 1));
    return trueColour ? `2;${rgb.join(";")}` : `5;${paletteIndex(rgb)}`;
  };
  const lines = Array.from({ length: rows }, (_, row) => {
    const cells = Array.from(
      { length: width },
      (_, x) => `\x1b[38;${colour(x, 2 * row)};48;${colour(x, 2 * row + 1)}m▀`,
    );
    return `${cells.join("")}\x1b[0m`;
  });
  return `\x1b[H${[...lines, ...text.map((line) => line.slice(0, screen.width - 1))].join("\x1b[K\r\n")}\x1b[J`;
}
