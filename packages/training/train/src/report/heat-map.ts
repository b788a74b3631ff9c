import { frameSvg, LETTER_WIDTH, label, PLOT_WIDTH, SERIES_COLOURS, uprightLabel } from "./plot.js";

export interface HeatMap {
  readonly title: string;
  /** The names of the rows and of the columns. */
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** [rows, columns], from 0 to 1. */
  readonly values: readonly (readonly number[])[];
}

const TOP = 40;

/** A table of shares as SVG, in which a stronger colour is a larger share. */
export function drawHeatMap({ title, rows, columns, values }: HeatMap): string {
  const room = (names: readonly string[]): number =>
    Math.ceil(20 + LETTER_WIDTH * Math.max(0, ...names.map((name) => name.length)));
  const left = room(rows);
  const across = Math.max(13, Math.floor((PLOT_WIDTH - 16 - left) / columns.length));
  const down = Math.max(13, Math.min(across, Math.floor(400 / rows.length)));
  const [right, bottom] = [left + across * columns.length, TOP + down * rows.length];
  const cell = (share: number, row: number, column: number): string =>
    `<rect x="${left + column * across}" y="${TOP + row * down}" width="${across}" height="${down}" opacity="${share.toFixed(3)}"/>`;
  const cells = values.flatMap((shares, row) =>
    shares.flatMap((share, column) => (share > 0 ? cell(share, row, column) : [])),
  );
  return frameSvg(title, Math.max(PLOT_WIDTH, right + 16), bottom + room(columns), [
    `<g fill="${SERIES_COLOURS[0]}">${cells.join("")}</g>`,
    `<path d="M${left} ${TOP}H${right}V${bottom}H${left}Z" fill="none" stroke="currentColor" opacity=".2"/>`,
    ...rows.map((name, row) => label(name, left - 6, TOP + (row + 0.5) * down + 4, "end")),
    ...columns.map((name, column) => uprightLabel(name, left + (column + 0.5) * across, bottom + 6)),
  ]);
}
