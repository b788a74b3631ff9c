import { formatBytes } from "@reverie/base/units";
import { drawFrame, type Piece } from "@reverie/player";
import { button, fill, h } from "../dom.js";
import { download } from "./recorder.js";

const blobOf = (bytes: Uint8Array, type = ""): Blob => new Blob([new Uint8Array(bytes)], { type });

/** A sound's spectrogram, with a player and its downloads. It is hidden until it has a sound. */
export class Track {
  readonly #canvas: HTMLCanvasElement;
  readonly #audio: HTMLAudioElement;
  readonly #caption = h("figcaption");
  readonly #downloads = h("div", "downloads");
  readonly #title: string;
  readonly element: HTMLElement;

  constructor(title: string, signal: AbortSignal) {
    this.#title = title;
    this.#canvas = h("canvas", { role: "img", ariaLabel: `${title}: spectrogram` });
    this.#audio = h("audio", { controls: true, ariaLabel: `${title}: player` });
    const playhead = h("div", "playhead");
    const follow = (): void => {
      playhead.style.left = `${(100 * this.#audio.currentTime) / (this.#audio.duration || Infinity)}%`;
      if (!this.#audio.paused) requestAnimationFrame(follow);
    };
    this.#audio.onseeked = this.#audio.onemptied = follow;
    this.#audio.onplay = () => {
      for (const other of document.querySelectorAll("audio")) if (other !== this.#audio) other.pause();
      follow();
    };
    const picture = h("div", "screen", this.#canvas, playhead);
    const controls = h("div", "controls", this.#audio, this.#downloads);
    this.element = h(
      "figure",
      { className: "track", hidden: true, ariaLabel: title },
      this.#caption,
      picture,
      controls,
    );
    signal.addEventListener("abort", () => this.clear());
  }

  /** `name` is the stem of its downloads. */
  show({ frames: [picture], wav = new Uint8Array(), file, seconds = 0, snr }: Piece, name: string): void {
    this.clear();
    const sound = blobOf(wav, "audio/wav");
    this.#audio.src = URL.createObjectURL(sound);
    drawFrame(this.#canvas, picture);
    const details = [
      name,
      `${seconds.toFixed(1)} s`,
      file && `${formatBytes(file.length)} of codes`,
      snr !== undefined && `signal to noise ${snr.toFixed(1)} dB`,
    ];
    fill(this.#caption, h("strong", {}, this.#title), h("span", "detail", details.filter(Boolean).join(" · ")));
    fill(
      this.#downloads,
      file && button("download", "Codes", () => download(`${name}.codes`, blobOf(file))),
      file && button("download", "WAV", () => download(`${name}-${this.#title.toLowerCase()}.wav`, sound)),
    );
    this.element.hidden = false;
  }

  clear(): void {
    this.element.hidden = true;
    URL.revokeObjectURL(this.#audio.src);
    this.#audio.removeAttribute("src");
    this.#audio.load();
  }
}
