import type { Series } from "@reverie/train";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { fill, h } from "../dom.js";

const HEIGHT = 190;
const MARKED_POINTS = 30;
/** Values that span more than this factor get a logarithmic axis. */
const LOG_SPAN = 30;
/** Each stands out from both a white and a dark page. */
export const COLOURS = ["#6d5df0", "#e8710a", "#12a383", "#d6459c", "#0fa3c9", "#b59a00", "#e5484d", "#a0663a"];

export interface Line extends Series {
  readonly colour: string;
}

export function formatValue(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e4 && size < 1e6) return `${Number((value / 1000).toPrecision(3))}k`;
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential(1) : String(Number(value.toPrecision(4)));
}

const isPowerOfTen = (value: number): boolean => value.toExponential(0).startsWith("1e");
const themed = (name: string) => (): string => getComputedStyle(document.body).getPropertyValue(name);

function optionsFor(lines: readonly Line[], isLog: boolean, width: number): uPlot.Options {
  const line = { stroke: themed("--line"), width: 1 };
  const axis: uPlot.Axis = {
    stroke: themed("--soft"),
    font: "11px system-ui, sans-serif",
    grid: line,
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => (tick === null ? "" : formatValue(tick))),
  };
  const value = (chart: uPlot, now: number | null, series: number, index: number | null): string => {
    const shown = index === null ? [...chart.data[series]].findLast((y) => typeof y === "number") : now;
    return typeof shown === "number" ? formatValue(shown) : "";
  };
  const nearest: uPlot.Cursor["dataIdx"] = ({ data }, series, index) => {
    const has = (i: number): boolean => typeof data[series][i] === "number";
    for (let reach = 0; reach < data[0].length; reach++) {
      if (has(index - reach)) return index - reach;
      if (has(index + reach)) return index + reach;
    }
    return index;
  };
  return {
    width,
    height: HEIGHT,
    scales: { x: { time: false }, y: { distr: isLog ? 3 : 1 } },
    axes: [
      { ...axis, size: 28 },
      {
        ...axis,
        size: 52,
        grid: { ...line, filter: (_, ticks) => ticks.map((y) => (isLog && !isPowerOfTen(y) ? null : y)) },
      },
    ],
    cursor: { y: false, drag: { x: false, y: false }, dataIdx: nearest },
    series: [
      { label: "step", value },
      ...lines.map(({ name, colour, style, points }) => ({
        label: name,
        stroke: colour,
        width: 1.6,
        dash: style === "dashed" ? [5, 5] : undefined,
        spanGaps: true,
        points: { show: style !== "dashed" && points.length <= MARKED_POINTS, size: 5, fill: colour },
        value,
      })),
    ],
  };
}

/** A metric by step, which is updated in place. */
export class Chart {
  readonly #holder = h("div");
  readonly element: HTMLElement;
  readonly #resizing = new ResizeObserver(() =>
    this.#plot?.setSize({ width: this.#holder.clientWidth, height: HEIGHT }),
  );
  readonly #title: string;
  #plot?: uPlot;
  #shape = "";

  constructor(title: string) {
    this.#title = title;
    this.element = h("figure", "chart card", h("figcaption", {}, title), this.#holder);
    this.#resizing.observe(this.#holder);
  }

  update(lines: readonly Line[]): void {
    const values = lines.flatMap(({ points }) => points.map(([, y]) => y));
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const isLog = this.#title !== "rate" && least > 0 && most > LOG_SPAN * least;
    const data = uPlot.join(lines.map(({ points }) => [points.map(([x]) => x), points.map(([, y]) => y)]));
    const shape = JSON.stringify([
      isLog,
      lines.map(({ name, colour, points }) => [name, colour, points.length > MARKED_POINTS]),
    ]);
    if (shape === this.#shape) {
      this.#plot?.setData(data);
      return;
    }
    this.#shape = shape;
    this.#plot?.destroy();
    fill(this.#holder);
    this.#plot = new uPlot(optionsFor(lines, isLog, this.#holder.clientWidth), data, this.#holder);
  }

  dispose(): void {
    this.#resizing.disconnect();
    this.#plot?.destroy();
    this.element.remove();
  }
}
