import { escapeMarkup, formatNumber } from "./text.js";

export interface Series {
  readonly name: string;
  /** [x, y]. Points that are not finite are left out. */
  readonly points: readonly (readonly [number, number])[];
  /** Default "line". Use "dashed" for baselines. */
  readonly style?: "line" | "dashed" | "dots";
}

export interface Plot {
  readonly title: string;
  readonly series: readonly Series[];
  readonly xLabel?: string;
  /** Whether the y axis is logarithmic. Default: if the values are positive and span a factor of 30. */
  readonly log?: boolean;
}

export const PLOT_WIDTH = 480;
const AREA = { left: 56, right: PLOT_WIDTH - 18, top: 40, bottom: 236 };
const LEGEND_TOP = AREA.bottom + 52;
const LEGEND_ROW = 18;
const LETTER_WIDTH = 6.6;
const MARKED_POINTS = 40;
/** Each stands out from both a white and a dark page. */
const COLOURS = [
  "#3b82f6",
  "#e8710a",
  "#12a383",
  "#c357d6",
  "#e5484d",
  "#8a8f98",
  "#b59a00",
  "#0fa3c9",
  "#a0663a",
  "#f078b4",
];
const STYLE = `.plot{font:12px system-ui,sans-serif;color:#1f2430;background:#fff}
@media(prefers-color-scheme:dark){.plot{color:#e3e6ee;background:#1b1e27}}`;

interface Axis {
  readonly ticks: readonly number[];
  place(value: number): number;
}

/** Multiples of 1, 2 or 5 times a power of ten. */
function evenTicks(low: number, high: number, smallestGap: number): number[] {
  const rough = Math.max((high - low) / 6, smallestGap);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.ceil(low / gap);
  return Array.from({ length: Math.floor(high / gap) - first + 1 }, (_, i) => (first + i) * gap);
}

function logTicks(low: number, high: number): number[] {
  if (high - low < 1) return evenTicks(10 ** low, 10 ** high, 0);
  if (high - low > 3) return evenTicks(low, high, 1).map((power) => 10 ** power);
  const ticks = [0, 1, 2, 3].flatMap((i) => [1, 3].map((factor) => factor * 10 ** (Math.floor(low) + i)));
  return ticks.filter((tick) => tick >= 10 ** low && tick <= 10 ** high);
}

function extent(values: readonly number[]): [number, number] {
  if (values.length === 0) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function axisOf(values: readonly number[], start: number, end: number, log = false): Axis {
  const scale = log ? Math.log10 : Number;
  const [least, most] = extent(values.map(scale));
  const margin = most - least > 1e-6 * Math.abs(most) ? (most - least) * 0.03 : Math.abs(most) * 0.1 || 1;
  const [low, high] = [least - margin, most + margin];
  return {
    ticks: log ? logTicks(low, high) : evenTicks(low, high, values.every(Number.isInteger) ? 1 : 0),
    place: (value) => Number((start + ((scale(value) - low) / (high - low)) * (end - start)).toFixed(1)),
  };
}

function label(text: string, x: number, y: number, anchor: string, attributes = 'opacity=".7"'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" ${attributes}>${escapeMarkup(text)}</text>`;
}

function drawAxes(x: Axis, y: Axis): string[] {
  const rule = (tick: number): string => `M${AREA.left} ${y.place(tick)}H${AREA.right}`;
  return [
    `<path d="${y.ticks.map(rule).join("")}" stroke="currentColor" opacity=".13"/>`,
    ...y.ticks.map((tick) => label(formatNumber(tick, 6), AREA.left - 6, y.place(tick) + 4, "end")),
    ...x.ticks.map((tick) => label(formatNumber(tick, 6), x.place(tick), AREA.bottom + 16, "middle")),
  ];
}

function drawMarks(places: Series["points"], style: Series["style"], index: number): string {
  const colour = COLOURS[index % COLOURS.length];
  const dashes = style === "dashed" ? ' stroke-dasharray="5 4"' : "";
  const line = `<polyline points="${places.join(" ")}" fill="none" stroke="${colour}" stroke-width="1.6"${dashes}/>`;
  const dots = places.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.4" fill="${colour}"/>`).join("");
  if (style === "dots") return dots;
  return style !== "dashed" && places.length <= MARKED_POINTS ? line + dots : line;
}

function drawLegend(series: readonly Series[]): { parts: string[]; bottom: number } {
  let [x, y] = [AREA.left, LEGEND_TOP];
  const parts = series.map(({ name, style }, i) => {
    const width = 40 + name.length * LETTER_WIDTH;
    if (x > AREA.left && x + width > PLOT_WIDTH) [x, y] = [AREA.left, y + LEGEND_ROW];
    const sample = [x, x + 16].map((end) => [end, y - 4] as const);
    const entry = drawMarks(sample, style, i) + label(name, x + 24, y, "start");
    x += width;
    return entry;
  });
  return { parts, bottom: y + 12 };
}

/** The plot as SVG, for a file of its own or a page. It follows the viewer's light or dark theme. */
export function drawPlot({ title, series, xLabel = "", log }: Plot): string {
  const drawable = series.map(({ points }) =>
    points.filter(([x, y]) => Number.isFinite(x) && Number.isFinite(y) && (y > 0 || !log)),
  );
  const [xs, ys] = [0, 1].map((coordinate) => drawable.flat().map((point) => point[coordinate]));
  const [low, high] = extent(ys);
  const x = axisOf(xs, AREA.left, AREA.right);
  const y = axisOf(ys, AREA.bottom, AREA.top, log ?? (low > 0 && high > 30 * low));
  const curves = drawable.map((points, i) => {
    const places = points.map((point) => [x.place(point[0]), y.place(point[1])] as const);
    return drawMarks(places, series[i].style, i);
  });
  const legend = drawLegend(series);
  const size = `width="${PLOT_WIDTH}" height="${legend.bottom}" viewBox="0 0 ${PLOT_WIDTH} ${legend.bottom}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="plot" ${size} fill="currentColor" role="img">`,
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style>`,
    label(title, 16, 24, "start", 'font-size="14" font-weight="600"'),
    label(xLabel, (AREA.left + AREA.right) / 2, AREA.bottom + 33, "middle"),
    ...drawAxes(x, y),
    ...curves,
    ...legend.parts,
    "</svg>",
  ].join("\n");
}
