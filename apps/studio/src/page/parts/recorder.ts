import { h } from "../dom.js";

/** Video codecs blur small frames, so they are enlarged to about this width first. */
const WIDTH = 512;
const TYPES = ["video/webm", "video/mp4"];

export function download(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Records a canvas as it is seen, in real time, from now until `save`. */
export class Recorder {
  readonly #recorder: MediaRecorder;
  readonly #parts: Blob[] = [];
  readonly #type = TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
  #request = 0;

  constructor(source: HTMLCanvasElement) {
    if (!this.#type) throw new Error("This browser cannot record video; try a newer one.");
    const zoom = 2 * Math.ceil(WIDTH / 2 / source.width);
    const large = h("canvas", { width: zoom * source.width, height: zoom * source.height });
    const pen = large.getContext("2d");
    if (pen) pen.imageSmoothingEnabled = false;
    const copy = (): void => {
      pen?.drawImage(source, 0, 0, large.width, large.height);
      this.#request = requestAnimationFrame(copy);
    };
    copy();
    this.#recorder = new MediaRecorder(large.captureStream(30), { mimeType: this.#type });
    this.#recorder.ondataavailable = ({ data }) => this.#parts.push(data);
    this.#recorder.start();
  }

  /** Stops, and offers the video as a download. */
  save(name: string): void {
    const type = this.#type ?? "";
    this.#recorder.onstop = () => download(`${name}.${type.split("/")[1]}`, new Blob(this.#parts, { type }));
    this.#recorder.stop();
    cancelAnimationFrame(this.#request);
  }
}
