import { drawPlot, type Plot } from "./plot.js";
import { escapeMarkup } from "./text.js";

export interface Picture {
  readonly title: string;
  /** A data URL. */
  readonly source: string;
  /** In its own pixels. */
  readonly width: number;
  readonly enlarge: boolean;
  /** The data URL of a sound that the picture shows. */
  readonly sound?: string;
}

export interface Report {
  readonly title: string;
  readonly status: string;
  /** The few figures to show first, by name. */
  readonly figures: Readonly<Record<string, string>>;
  readonly pictures: readonly Picture[];
  readonly plots: readonly Plot[];
  readonly notes: readonly string[];
  readonly settings: Readonly<Record<string, string>>;
}

const PAGE_WIDTH = 1120;
const LARGEST_ZOOM = 4;

const STYLE = `
:root{color-scheme:light dark;--page:#f4f5f8;--card:#fff;--ink:#1f2430;--soft:#626b7d;--line:#e0e3ea}
@media(prefers-color-scheme:dark){:root{--page:#11131a;--card:#1b1e27;--ink:#e3e6ee;--soft:#98a0b3;--line:#2c313e}}
*{box-sizing:border-box}
body{max-width:1200px;margin:0 auto;padding:32px 20px;font:15px/1.5 system-ui,sans-serif;background:var(--page);
color:var(--ink);overflow-wrap:anywhere}
h1{margin:0;font-size:28px}h2{margin:36px 0 12px;font-size:18px}
header p,dt,figcaption{color:var(--soft)}header p{margin:2px 0 20px}
dl,dd,figure,ul{margin:0}
.card{background:var(--card);border:1px solid var(--line);border-radius:10px;overflow:hidden}
.figures,.pictures{display:flex;flex-wrap:wrap;gap:12px;align-items:start}
.figures>div{flex:1 1 140px;padding:12px 16px}.figures dd{font-size:22px;font-weight:600}
figure{max-width:100%;padding:12px 16px}figcaption{margin-bottom:8px}
img{display:block;max-width:100%;image-rendering:pixelated}audio{display:block;width:100%;margin-top:8px}
.plots{display:grid;gap:12px;grid-template-columns:repeat(auto-fill,minmax(min(360px,100%),1fr))}
.plots svg{display:block;width:100%;height:auto}
ul{padding:12px 16px 12px 36px}
.settings{columns:320px;column-gap:32px;padding:12px 16px;font-size:14px}
.settings>div{display:flex;justify-content:space-between;gap:16px;padding:3px 0;break-inside:avoid;
border-bottom:1px solid var(--line)}.settings dt{flex:none;max-width:70%}`;

function terms(entries: Readonly<Record<string, string>>, className = ""): string {
  const term = (entry: [string, string]): string => {
    const [name, value] = entry.map(escapeMarkup);
    return `<div class="${className}"><dt>${name}</dt><dd>${value}</dd></div>`;
  };
  return Object.entries(entries).map(term).join("\n");
}

function figure({ title, source, width, enlarge, sound }: Picture): string {
  const zoom = enlarge ? Math.max(1, Math.min(LARGEST_ZOOM, Math.floor(PAGE_WIDTH / width))) : 1;
  const image = `<img alt="${escapeMarkup(title)}" width="${width * zoom}" src="${escapeMarkup(source)}">`;
  const player = sound ? `<audio controls src="${escapeMarkup(sound)}"></audio>` : "";
  return `<figure class="card"><figcaption>${escapeMarkup(title)}</figcaption>${image}${player}</figure>`;
}

function section(heading: string, tag: string, className: string, content: string): string {
  return content && `<h2>${heading}</h2>\n<${tag} class="${className}">\n${content}\n</${tag}>`;
}

/** One page that needs no other file, no script and no network. */
export function renderReport({ title, status, figures, pictures, plots, notes, settings }: Report): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
<header><h1>${escapeMarkup(title)}</h1><p>${escapeMarkup(status)}</p></header>
<dl class="figures">${terms(figures, "card")}</dl>
${section("Previews", "div", "pictures", pictures.map(figure).join("\n"))}
${section("Curves", "div", "plots", plots.map((plot) => `<div class="card">${drawPlot(plot)}</div>`).join("\n"))}
${section("Notes", "ul", "card", notes.map((note) => `<li>${escapeMarkup(note)}</li>`).join("\n"))}
${section("Settings", "dl", "settings card", terms(settings))}
</html>
`;
}
