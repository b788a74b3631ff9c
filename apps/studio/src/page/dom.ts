export type Child = Node | string | false | undefined;

type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML" | "style">
>;

const present = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

/** Makes an element. Strings become text and never markup, so names and prompts need no escaping. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> | string = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  element.append(...present(children));
  return element;
}

export function fill(element: Element, ...children: readonly Child[]): void {
  element.replaceChildren(...present(children));
}

const ICONS = {
  gamepad:
    "M7 7h10a5 5 0 0 1 0 10c-2 0-2.5-1.5-5-1.5S9 17 7 17A5 5 0 0 1 7 7zM5.5 12h4M7.5 10v4M15.5 13h.01M17.5 11h.01",
  drag: "M9 17a2 2 0 1 1-4 0 2 2 0 0 1 4 0zM8.5 15.5L19 5M12 5h7v7",
  forward: "M4 6l8 6-8 6zM13 6l8 6-8 6z",
  text: "M5 5h14a1 1 0 0 1 1 1v9a1 1 0 0 1-1 1h-8l-4 4v-4H5a1 1 0 0 1-1-1V6a1 1 0 0 1 1-1zM8 9h8M8 12h5",
  grid: "M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z",
  note: "M9 18V6l10-2v12M9 18a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0zM19 16a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0z",
  curve: "M4 4v16h16M8 6c2 8 5 10 12 10",
  play: "M8 5l11 7-11 7z",
  pause: "M8 5v14M16 5v14",
  reset: "M5 5v5h5M5.5 10a7.5 7.5 0 1 1-.3 4",
  shuffle: "M4 7h3l9 10h4M4 17h3l9-10h4M18 4l3 3-3 3M18 14l3 3-3 3",
  upload: "M12 16V5M7 9l5-5 5 5M5 20h14",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  record: "M18 12a6 6 0 1 1-12 0 6 6 0 0 1 12 0z",
  up: "M12 19V5M6 11l6-6 6 6",
  down: "M12 5v14M6 13l6 6 6-6",
  left: "M19 12H5M11 6l-6 6 6 6",
  right: "M5 12h14M13 6l6 6-6 6",
  dot: "M13 12a1 1 0 1 1-2 0 1 1 0 0 1 2 0z",
};
export type Icon = keyof typeof ICONS;

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string | number>>,
  ...children: readonly Node[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export const icon = (name: Icon): SVGSVGElement =>
  svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

export function button(name: Icon, label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return h("button", { type: "button", className, onclick }, icon(name), h("span", {}, label));
}

/** A titled group in a view's side panel. */
export function field(title: string, ...children: readonly Child[]): HTMLElement {
  return h("fieldset", "field", h("legend", {}, title), ...children);
}

/** Radio buttons in a row. */
export function choice<Value extends string | number>(
  values: readonly Value[],
  chosen: Value,
  onChange: (value: Value) => void,
): HTMLElement {
  const name = `choice-${Math.random()}`;
  const option = (value: Value): HTMLElement =>
    h(
      "label",
      {},
      h("input", { type: "radio", name, checked: value === chosen, onchange: () => onChange(value) }),
      h("span", {}, String(value)),
    );
  return h("div", "choice", ...values.map(option));
}

export function facts(entries: Readonly<Record<string, string | false | undefined>>, className = "facts"): HTMLElement {
  const row = ([name, value]: [string, string | false | undefined]): Child =>
    !!value && h("div", {}, h("dt", {}, name), h("dd", {}, value));
  return h("dl", className, ...Object.entries(entries).map(row));
}

export function formatDuration(seconds: number): string {
  const minutes = Math.floor(Math.round(seconds) / 60);
  if (minutes === 0) return `${Math.round(seconds)} s`;
  return minutes < 60
    ? `${minutes} min ${Math.round(seconds) % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
