import { messageOf } from "@reverie/base/errors";
import type { RunProgress } from "@reverie/train/node";
import type { Entry } from "../../api.js";
import { facts, field, fill, formatDuration, h } from "../dom.js";
import { fetchRun, fileUrl } from "../host.js";
import { Chart, COLOURS, formatValue, type Line } from "../parts/chart.js";
import { kindName } from "../parts/models.js";
import { isLive, progressBar, statusText } from "../parts/progress.js";
import { type Context, poll } from "../view.js";

const POLL_MS = 2000;
const BASELINE_COLOUR = "#8a8f98";
const LARGEST_ZOOM = 3;

/** A line in the list of runs. */
interface Row {
  readonly entry: Entry;
  readonly box: HTMLInputElement;
  readonly status: HTMLElement;
  readonly element: HTMLElement;
  readonly colour: string;
  /** The version of the entry that `run` was read at. */
  version?: string;
  run?: RunProgress;
}

type Shown = Row & { readonly run: RunProgress };

function newest({ plots }: RunProgress, metric?: string): number | undefined {
  const { series = [] } = plots.find(({ title }) => title === metric) ?? {};
  return series.findLast(({ style }) => style !== "dashed")?.points.at(-1)?.[1];
}

function figuresOf(run: RunProgress): Record<string, string | undefined> {
  const [score, usage] = [newest(run, run.metric ?? "loss"), newest(run, "usage")];
  return {
    Step: run.step.toLocaleString("en"),
    Time: formatDuration(run.seconds),
    "Time left": run.secondsLeft === undefined ? undefined : formatDuration(run.secondsLeft),
    [run.metric ?? "loss"]: score === undefined ? undefined : formatValue(score),
    "Codes in use": usage === undefined ? undefined : `${Math.round(100 * usage)}%`,
  };
}

function headline({ entry, run }: Shown): HTMLElement {
  const report = entry.kind && h("a", { href: fileUrl(entry, "report.html"), target: "_blank" }, "Report");
  const state = h("span", isLive(run) ? "pill live" : "pill", run.status);
  return h(
    "div",
    "card summary",
    h("header", {}, h("h2", {}, entry.name), state, report),
    isLive(run) && progressBar(run),
    facts(figuresOf(run), "figures"),
    run.notes.length > 0 && h("ul", "notes", ...run.notes.map((note) => h("li", {}, note))),
  );
}

function comparison(shown: readonly Shown[]): HTMLElement {
  const figures = shown.map(({ run }) => figuresOf(run));
  const names = [...new Set(figures.flatMap((row) => Object.keys(row).filter((name) => row[name])))];
  const line = ({ entry }: Shown, i: number): HTMLElement =>
    h("tr", {}, h("th", { scope: "row" }, entry.name), ...names.map((name) => h("td", {}, figures[i][name] ?? "–")));
  const head = h("tr", {}, ...["Run", ...names].map((name) => h("th", { scope: "col" }, name)));
  return h("div", "card table", h("table", {}, h("thead", {}, head), h("tbody", {}, ...shown.map(line))));
}

/** Alone, a run shows its training, its validation and its baselines. Beside others, it shows the most telling one. */
function linesOf(shown: readonly Shown[]): Map<string, Line[]> {
  const lines = new Map<string, Line[]>();
  for (const { entry, run, colour } of shown) {
    for (const { title, series } of run.plots) {
      const drawn = series.filter(({ points }) => points.length > 0 && points.every(([, y]) => Number.isFinite(y)));
      const measured = drawn.findLast(({ style }) => style !== "dashed");
      if (!measured) continue;
      const own = drawn.map((one, i) => ({ ...one, colour: one.style === "dashed" ? BASELINE_COLOUR : COLOURS[i] }));
      const compared = { ...measured, colour, name: `${entry.name}, ${measured.name}` };
      lines.set(title, shown.length === 1 ? own : [...(lines.get(title) ?? []), compared]);
    }
  }
  return lines;
}

function previewsOf(shown: readonly Shown[]): { url: string; caption: string }[] {
  return shown.flatMap(({ entry, run }) =>
    run.previews.map(({ title, step, path }) => ({
      url: fileUrl(entry, path),
      caption: `${shown.length > 1 ? `${entry.name}: ` : ""}${title} (step ${step})`,
    })),
  );
}

function picture({ url, caption }: { url: string; caption: string }): HTMLElement {
  const image = h("img", { src: url, alt: caption });
  image.onload = () => {
    if (!url.endsWith(".svg")) image.width = image.naturalWidth * LARGEST_ZOOM;
  };
  return h("figure", "card preview", h("figcaption", {}, caption), image);
}

export function runsView(context: Context): HTMLElement {
  const { signal } = context;
  const rows = new Map<string, Row>();
  const charts = new Map<string, Chart>();
  const [list, top, plots, previews] = ["checks runs", "", "charts", "previews"].map((name) => h("div", name));
  let [pictured, described] = ["", ""];

  function draw(): void {
    const shown = [...rows.values()].flatMap((row) => (row.box.checked && row.run ? [{ ...row, run: row.run }] : []));
    const summary = shown.length === 1 ? headline(shown[0]) : shown.length > 1 && comparison(shown);
    const text = summary ? summary.textContent : "none";
    if (text !== described) fill(top, summary || h("p", "empty", "Tick a run to see its curves."));
    described = text;
    const lines = linesOf(shown);
    for (const [title, chart] of charts) if (!lines.has(title) && charts.delete(title)) chart.dispose();
    for (const [title, own] of lines) {
      const chart = charts.get(title) ?? new Chart(title);
      charts.set(title, chart);
      plots.append(chart.element);
      chart.update(own);
    }
    // Replacing a picture would restart its animation.
    const pictures = previewsOf(shown);
    if (JSON.stringify(pictures) !== pictured) fill(previews, ...pictures.map(picture));
    pictured = JSON.stringify(pictures);
  }

  function addRow(entry: Entry): Row {
    const box = h("input", { type: "checkbox", onchange: () => void update() });
    const [status, colour] = [h("small"), COLOURS[rows.size % COLOURS.length]];
    box.style.accentColor = colour;
    const element = list.appendChild(h("label", {}, box, h("span", {}, entry.name, status)));
    return { entry, box, status, element, colour };
  }

  async function refresh(entry: Entry): Promise<void> {
    const row = Object.assign(rows.get(entry.id) ?? addRow(entry), { entry });
    rows.set(entry.id, row);
    if (row.run && !isLive(row.run) && !row.box.checked && row.version === entry.version) return;
    try {
      [row.run, row.version] = [await fetchRun(entry, signal), entry.version];
      fill(row.status, [kindName(entry), statusText(row.run)].filter(Boolean).join(" · "));
    } catch (error) {
      fill(row.status, messageOf(error));
    }
  }

  let isFirst = true;
  async function update(): Promise<void> {
    const { entries } = context;
    for (const [id, { element }] of rows)
      if (!entries.some((entry) => entry.id === id) && rows.delete(id)) element.remove();
    await Promise.all(entries.map(refresh));
    const all = [...rows.values()];
    if (isFirst && all.length > 0) (all.find(({ run }) => run && isLive(run)) ?? all[0]).box.checked = true;
    isFirst = false;
    if (!signal.aborted) draw();
  }

  void poll(POLL_MS, signal, update);
  signal.addEventListener("abort", () => {
    for (const chart of charts.values()) chart.dispose();
  });
  return h(
    "div",
    "workspace listed",
    h("aside", "panel", field("Runs", list)),
    h("section", "report", top, previews, plots),
  );
}
