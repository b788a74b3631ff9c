import type { Frame, Size } from "@reverie/media/frames";
import { drawFrame } from "@reverie/player";
import { fill, h } from "../dom.js";

/** One picture with its caption. */
export class Tile {
  readonly canvas: HTMLCanvasElement;
  /** Holds the canvas, and whatever is laid over it. */
  readonly screen: HTMLElement;
  readonly element: HTMLElement;
  readonly #badge = h("span", "badge");
  readonly #detail = h("span", "detail");

  constructor(title: string, { caption = true } = {}) {
    this.canvas = h("canvas", { width: 64, height: 64, role: "img", ariaLabel: title });
    this.screen = h("div", "screen blank", this.canvas, this.#badge);
    const text = caption && h("figcaption", {}, h("strong", {}, title), this.#detail);
    this.element = h("figure", "tile", this.screen, text);
  }

  /** Without a frame, it shows that one is awaited. */
  show(frame: Frame | undefined, badge = ""): void {
    if (frame) drawFrame(this.canvas, frame);
    this.fit(frame);
    this.#badge.textContent = frame ? badge : "";
  }

  /** For a canvas that someone else draws on. */
  fit(size: Size | undefined): void {
    if (size) this.element.style.setProperty("--aspect", String(size.width / size.height));
    this.screen.classList.toggle("blank", !size);
  }

  /** Makes the picture a stop for the Tab key, where a screen reader passes the arrow keys on. */
  takeKeys(): void {
    Object.assign(this.canvas, { tabIndex: 0, role: "application" });
  }

  describe(detail: string): void {
    fill(this.#detail, detail);
  }
}
