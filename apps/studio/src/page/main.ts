import { messageOf } from "@reverie/base/errors";
import type { Catalog, Entry } from "../api.js";
import { fill, h, icon } from "./dom.js";
import { fetchCatalog } from "./host.js";
import { type Context, poll, type View } from "./view.js";
import { VIEWS } from "./views/index.js";

const POLL_MS = 2000;

const [nav, main, offline] = ["nav", "main", ".offline"].map(
  (selector) => document.querySelector<HTMLElement>(selector) ?? h("div"),
);
const changes = new EventTarget();
let shown = new AbortController();

function entriesOf({ abilities }: View, { entries }: Catalog): Entry[] {
  return entries.filter(({ ability, isRun }) => (abilities ? ability && abilities.includes(ability) : isRun));
}

function viewsOf(catalog: Catalog): [string, View][] {
  return [...VIEWS].filter(([name, view]) => {
    if (catalog.mode === "play") return name === "play" || name === "runs";
    return catalog.mode === "studio" || entriesOf(view, catalog).length > 0;
  });
}

function emptyState({ icon: name, empty: [text, command] }: View): HTMLElement {
  return h("div", "empty", icon(name), h("p", {}, text), h("code", {}, command));
}

function problemsOf({ entries }: Catalog): HTMLElement | false {
  const broken = entries.filter(({ problem }) => problem);
  const title = broken.length === 1 ? "One folder cannot be opened" : `${broken.length} folders cannot be opened`;
  const lines = broken.map(({ name, problem }) => h("li", {}, h("strong", {}, name), `: ${problem}`));
  return broken.length > 0 && h("details", "problems", h("summary", {}, title), h("ul", {}, ...lines));
}

const failure = (error: unknown): HTMLElement => h("p", { className: "error", role: "alert" }, messageOf(error));

async function show(latest: () => Catalog): Promise<void> {
  shown.abort();
  shown = new AbortController();
  const { signal } = shown;
  const { mode, title } = latest();
  const views = viewsOf(latest());
  const usable = views.find(([, view]) => mode === "play" || entriesOf(view, latest()).length > 0);
  const [name, view] = views.find(([name]) => location.hash === `#${name}`) ?? usable ?? views[0];
  const links = views.map(([other, { title, icon: picture }]) =>
    h("a", { href: `#${other}`, ariaCurrent: other === name ? "page" : null }, icon(picture), title),
  );
  fill(nav, ...links);
  nav.hidden = views.length < 2;
  document.title = mode === "export" ? title : `${view.title} · ${title}`;

  const context: Context = {
    get catalog() {
      return latest();
    },
    get entries() {
      return entriesOf(view, latest());
    },
    signal,
    onChange: (listener) => changes.addEventListener("change", listener, { signal }),
  };
  const heading = h("div", "heading", h("h1", {}, mode === "export" ? title : view.title), h("p", {}, view.summary));
  const [problems, body] = [h("div"), h("div")];
  fill(main, heading, problems, body);
  const listProblems = (): void => {
    const now = problemsOf(latest());
    if ((now ? now.textContent : "") !== problems.textContent) fill(problems, now);
  };
  listProblems();
  context.onChange(listProblems);

  // While `reverie play` prepares its run, the view has its own way to wait.
  if (context.entries.length > 0 || (mode === "play" && name === "play")) {
    return fill(body, await view.render(context).catch(failure));
  }
  fill(body, emptyState(view));
  context.onChange(() => context.entries.length > 0 && void show(latest));
}

async function start(): Promise<void> {
  let catalog = await fetchCatalog();
  addEventListener("hashchange", () => {
    void show(() => catalog);
    main.focus({ preventScroll: true });
  });
  await show(() => catalog);
  if (catalog.mode === "export") return;
  await poll(POLL_MS, new AbortController().signal, async () => {
    try {
      const before = JSON.stringify(catalog);
      catalog = await fetchCatalog();
      offline.hidden = true;
      if (JSON.stringify(catalog) !== before) changes.dispatchEvent(new Event("change"));
    } catch (error) {
      Object.assign(offline, { hidden: false, textContent: messageOf(error) });
    }
  });
}

start().catch((error: unknown) => fill(main, failure(error)));
