// Arrows and dots over a picture, in its own pixels.
import type { Size } from "@reverie/media/frames";
import { fill, svg } from "../dom.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** An arrow from a point. One of no length is a click. */
export interface Stroke extends Point {
  readonly dx: number;
  readonly dy: number;
}

/** White on a dark rim, which shows on any picture. */
export const outlined = (d: string, className = ""): SVGElement =>
  svg("g", { class: className }, svg("path", { d, class: "halo" }), svg("path", { d }));

export function strokeMark({ x, y, dx, dy }: Stroke, { width }: Size, className?: string): SVGElement {
  const [radius, barb] = [width / 90, width / 28];
  const dot = `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  if (dx === 0 && dy === 0) return outlined(dot, className);
  const barbs = [-0.5, 0.5].map((turn) => {
    const angle = Math.atan2(-dy, -dx) + turn;
    return `M${x + dx} ${y + dy}l${barb * Math.cos(angle)} ${barb * Math.sin(angle)}`;
  });
  return outlined(`${dot}M${x} ${y}l${dx} ${dy}${barbs.join("")}`, className);
}

/** A layer for marks, laid over a tile's screen. */
export class Overlay {
  readonly #layer: SVGSVGElement;

  constructor(screen: HTMLElement, className = "") {
    this.#layer = screen.appendChild(svg("svg", { class: `overlay ${className}`, "aria-hidden": "true" }));
  }

  /** With nothing given, it is cleared. */
  draw(size?: Size, ...marks: readonly SVGElement[]): void {
    if (size) this.#layer.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
    fill(this.#layer, ...marks);
  }
}
