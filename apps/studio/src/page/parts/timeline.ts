import { fill, h, icon } from "../dom.js";

const DEFAULT_FPS = 10;

/** Plays a clip in a loop, as far as its frames have been made, and lets the user scrub through it. */
export class Timeline {
  readonly #onFrame: (time: number) => void;
  readonly #toggle = h("button", { type: "button", className: "round" });
  readonly #slider = h("input", { type: "range", min: "0", max: "0", value: "0", ariaLabel: "Frame" });
  readonly #counter = h("span", "number");
  readonly element = h("div", "timeline", this.#toggle, this.#slider, this.#counter);
  #length = 0;
  #ready = 0;
  #fps = DEFAULT_FPS;
  #timer?: number;

  constructor(signal: AbortSignal, onFrame: (time: number) => void) {
    this.#onFrame = onFrame;
    this.#toggle.onclick = () => this.#play(this.#timer === undefined);
    this.#slider.oninput = () => {
      this.#play(false);
      this.#seek(this.time);
    };
    signal.addEventListener("abort", () => this.#play(false));
    this.begin(0);
  }

  get time(): number {
    return this.#slider.valueAsNumber;
  }

  /** Starts on a new clip, none of whose frames are ready. */
  begin(length: number, fps = DEFAULT_FPS): void {
    [this.#length, this.#ready, this.#fps] = [length, 0, fps];
    this.#slider.max = String(Math.max(0, length - 1));
    this.element.hidden = length < 2;
    this.#play(length > 1 && !matchMedia("(prefers-reduced-motion: reduce)").matches);
    this.#seek(0);
  }

  /** The first `ready` frames can now be shown. */
  extend(ready: number): void {
    this.#ready = ready;
    this.#seek(this.time);
  }

  #seek(time: number): void {
    this.#slider.valueAsNumber = time;
    this.#slider.style.setProperty("--ready", `${(100 * this.#ready) / (this.#length || 1)}%`);
    this.#counter.textContent = this.#length > 0 ? `${time + 1} / ${this.#length}` : "";
    if (this.#length > 0) this.#onFrame(time);
  }

  #play(plays: boolean): void {
    clearInterval(this.#timer);
    const advance = (): void => {
      if (this.time + 1 < this.#ready) this.#seek(this.time + 1);
      else if (this.#ready >= this.#length) this.#seek(0);
    };
    this.#timer = plays ? window.setInterval(advance, 1000 / this.#fps) : undefined;
    this.#toggle.ariaLabel = plays ? "Pause" : "Play";
    fill(this.#toggle, icon(plays ? "pause" : "play"));
  }
}
