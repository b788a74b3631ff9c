import type { Ability } from "@reverie/player/engine";
import type { Catalog, Entry } from "../api.js";
import { type Child, h, type Icon } from "./dom.js";

export interface Context {
  /** The newest one. */
  readonly catalog: Catalog;
  /** Of those, the models that the view takes. */
  readonly entries: readonly Entry[];
  /** Aborts when the view is left. */
  readonly signal: AbortSignal;
  onChange(listener: () => void): void;
}

export interface View {
  readonly title: string;
  readonly icon: Icon;
  readonly summary: string;
  /** Without them, it shows runs. */
  readonly abilities?: readonly Ability[];
  /** What to say, and the command to offer, when there is nothing to show. */
  readonly empty: readonly [text: string, command: string];
  /** Called only when there is at least one entry. */
  render(context: Context): Promise<HTMLElement>;
}

/** The layout that views share: the pictures, and a panel of settings beside or below them. */
export function workspace(stage: readonly Child[], panel: readonly Child[]): HTMLElement {
  return h("div", "workspace", h("section", "stage", ...stage), h("aside", "panel", ...panel));
}

/** Calls `tick` now and then again, a pause after each call ends, for as long as the page can be seen. */
export async function poll(milliseconds: number, signal: AbortSignal, tick: () => Promise<void>): Promise<void> {
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    if (isFirst || !document.hidden) await tick();
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }
}
