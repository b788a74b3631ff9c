import type { Frame } from "@reverie/media/frames";
import { Overlay, outlined, type Point, type Stroke, strokeMark } from "./marks.js";
import { Tile } from "./tile.js";

const STEPS: Readonly<Record<string, Point | undefined>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
/** Presses of an arrow key that cross the picture. */
const KEY_STEPS = 32;
/** As a share of the picture's width. A shorter drag is a slip of the hand. */
const SHORTEST = 1 / 64;

/** A frame that takes drags or clicks, from a pointer or from the keyboard. */
export class Sketch {
  readonly tile: Tile;
  /** Whether a stroke is an arrow or a click. */
  drags = true;
  readonly #overlay: Overlay;
  readonly #onStroke: (stroke: Stroke) => void;
  #frame?: Frame;
  #strokes: readonly Stroke[] = [];
  #cursor: Point = { x: 0, y: 0 };
  #start?: Point;

  constructor(title: string, onStroke: (stroke: Stroke) => void) {
    this.tile = new Tile(title);
    this.#overlay = new Overlay(this.tile.screen);
    this.#onStroke = onStroke;
    const { canvas, screen } = this.tile;
    screen.classList.add("sketch");
    this.tile.takeKeys();
    canvas.onpointerdown = (event) => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.#follow(event);
      this.#begin();
    };
    canvas.onpointermove = (event) => void (canvas.hasPointerCapture(event.pointerId) && this.#follow(event));
    canvas.onpointerup = () => this.#end();
    canvas.onpointercancel = () => this.#cancel();
    canvas.onkeydown = (event) => this.#onKey(event);
  }

  show(frame: Frame | undefined, strokes: readonly Stroke[]): void {
    if (frame && frame !== this.#frame) this.#cursor = { x: frame.width / 2, y: frame.height / 2 };
    [this.#frame, this.#strokes] = [frame, strokes];
    this.tile.show(frame);
    this.#cancel();
  }

  #follow({ clientX, clientY }: PointerEvent): void {
    const { canvas } = this.tile;
    const { x, y, width, height } = canvas.getBoundingClientRect();
    this.#moveTo(((clientX - x) / width) * canvas.width, ((clientY - y) / height) * canvas.height);
  }

  #onKey(event: KeyboardEvent): void {
    const [step, reach] = [STEPS[event.key], this.tile.canvas.width / KEY_STEPS];
    if (step) this.#moveTo(this.#cursor.x + reach * step.x, this.#cursor.y + reach * step.y);
    else if (event.key === "Escape") this.#cancel();
    else if (event.key !== "Enter" && event.key !== " ") return;
    else if (this.#start) this.#end();
    else this.#begin();
    event.preventDefault();
  }

  #moveTo(x: number, y: number): void {
    const { width, height } = this.tile.canvas;
    this.#cursor = { x: Math.max(0, Math.min(width - 1, x)), y: Math.max(0, Math.min(height - 1, y)) };
    this.#draw();
  }

  #begin(): void {
    if (!this.#frame) return;
    if (this.drags) this.#start = this.#cursor;
    else this.#onStroke({ ...this.#cursor, dx: 0, dy: 0 });
    this.#draw();
  }

  #end(): void {
    const [stroke] = this.#pending();
    this.#cancel();
    if (stroke && Math.hypot(stroke.dx, stroke.dy) >= SHORTEST * this.tile.canvas.width) this.#onStroke(stroke);
  }

  #cancel(): void {
    this.#start = undefined;
    this.#draw();
  }

  #pending(): Stroke[] {
    const [start, { x, y }] = [this.#start, this.#cursor];
    return start ? [{ ...start, dx: x - start.x, dy: y - start.y }] : [];
  }

  #draw(): void {
    const frame = this.#frame;
    this.#overlay.draw();
    if (!frame) return;
    const [{ x, y }, arm] = [this.#cursor, frame.width / 32];
    const cross = outlined(`M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`, "cursor");
    this.#overlay.draw(frame, ...[...this.#strokes, ...this.#pending()].map((one) => strokeMark(one, frame)), cross);
  }
}
