import { escapeMarkup, formatNumber } from "./text.js";

export interface Series {
  readonly name: string;
  /** [x, y]. Points that are not finite are left out. */
  readonly points: readonly (readonly [number, number])[];
  /** Default "line". Use "dashed" for baselines. */
  readonly style?: "line" | "dashed" | "dots" | "crosses" | "bars";
}

export interface Plot {
  readonly title: string;
  readonly series: readonly Series[];
  readonly xLabel?: string;
  /** Names for x = 0, 1, …, in place of numbers and of `xLabel`. */
  readonly categories?: readonly string[];
  /** Whether the y axis is logarithmic. Default: if the values are positive and span a factor of 30. */
  readonly log?: boolean;
}

export const PLOT_WIDTH = 480;
const AREA = { left: 56, right: PLOT_WIDTH - 18, top: 40, bottom: 236 };
const LEGEND_TOP = AREA.bottom + 52;
const LEGEND_ROW = 18;
export const LETTER_WIDTH = 6.6;
const MARKED_POINTS = 40;
/** Each stands out from both a white and a dark page. */
export const SERIES_COLOURS: readonly string[] = [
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

export function label(text: string, x: number, y: number, anchor: string, attributes = 'opacity=".7"'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" ${attributes}>${escapeMarkup(text)}</text>`;
}

/** Hangs from a point, and reads upwards. */
export function uprightLabel(text: string, x: number, y: number, size = 12): string {
  return label(text, x, y + size / 3, "end", `opacity=".7" font-size="${size}" transform="rotate(-90 ${x} ${y})"`);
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
  const colour = SERIES_COLOURS[index % SERIES_COLOURS.length];
  if (style === "crosses") {
    return `<path d="${places.map(([x, y]) => `M${x} ${y}m-3 -3l6 6m0 -6l-6 6`).join("")}" stroke="currentColor"/>`;
  }
  const dashes = style === "dashed" ? ' stroke-dasharray="5 4"' : "";
  const line = `<polyline points="${places.join(" ")}" fill="none" stroke="${colour}" stroke-width="1.6"${dashes}/>`;
  const dots = places.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.4" fill="${colour}"/>`).join("");
  if (style === "dots") return dots;
  return style !== "dashed" && places.length <= MARKED_POINTS ? line + dots : line;
}

function drawBars(places: Series["points"], base: number, index: number): string {
  const width = Math.min(40, (0.75 * (AREA.right - AREA.left)) / places.length).toFixed(1);
  const colour = SERIES_COLOURS[index % SERIES_COLOURS.length];
  return `<path d="${places.map(([x, y]) => `M${x} ${base}V${y}`).join("")}" stroke="${colour}" stroke-width="${width}"/>`;
}

function drawLegend(series: readonly Series[], top: number): { parts: string[]; bottom: number } {
  let [x, y] = [AREA.left, top];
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

export function frameSvg(title: string, width: number, height: number, parts: readonly string[]): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="plot" ${size} fill="currentColor" role="img">`,
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style>`,
    label(title, 16, 24, "start", 'font-size="14" font-weight="600"'),
    ...parts,
    "</svg>",
  ].join("\n");
}

/** The plot as SVG, for a file of its own or a page. It follows the viewer's light or dark theme. */
export function drawPlot({ title, series, xLabel = "", categories, log }: Plot): string {
  const drawable = series.map(({ points }) =>
    points.filter(([x, y]) => Number.isFinite(x) && Number.isFinite(y) && (y > 0 || !log)),
  );
  const [xs, ys] = [0, 1].map((coordinate) => drawable.flat().map((point) => point[coordinate]));
  const [low, high] = extent(ys);
  const across = axisOf(categories ? [-0.5, categories.length - 0.5] : xs, AREA.left, AREA.right);
  const x = categories ? { ...across, ticks: [] } : across;
  const hasBars = series.some(({ style }) => style === "bars");
  const y = hasBars
    ? axisOf([0, ...ys], AREA.bottom, AREA.top)
    : axisOf(ys, AREA.bottom, AREA.top, log ?? (low > 0 && high > 30 * low));
  const curves = drawable.map((points, i) => {
    const places = points.map((point) => [x.place(point[0]), y.place(point[1])] as const);
    return series[i].style === "bars" ? drawBars(places, y.place(0), i) : drawMarks(places, series[i].style, i);
  });
  const names = categories ?? [];
  const letters = Math.min(12, Math.floor((AREA.right - AREA.left) / names.length));
  const longest = Math.max(0, ...names.map((name) => (name.length * LETTER_WIDTH * letters) / 12));
  const legend = drawLegend(series, Math.max(LEGEND_TOP, Math.ceil(AREA.bottom + longest + 28)));
  return frameSvg(title, PLOT_WIDTH, legend.bottom, [
    label(xLabel, (AREA.left + AREA.right) / 2, AREA.bottom + 33, "middle"),
    ...drawAxes(x, y),
    ...names.map((name, i) => uprightLabel(name, x.place(i), AREA.bottom + 6, letters)),
    ...curves,
    ...legend.parts,
  ]);
}
