import { InputError } from "@reverie/base/errors";
import { drawFrame, fromImageData, toImageData } from "./canvas.js";
import { type Control, listenToDrags, listenToGamepads, listenToKeys } from "./controls.js";
import type { Job, ModelInfo } from "./engine/jobs.js";
import { type Model, type OpenOptions, openModel } from "./model.js";

const DEFAULT_FPS = 20;
/** After the last key, the figure gets this many frames to come to rest. Then nothing is computed until the next. */
const COASTING_FRAMES = 6;

export interface ResetOptions {
  /** Chooses among the model's own openings. Default: the last seed plus one. */
  readonly seed?: number;
  /** Frames of the model's size to start from instead. They serve for later resets too. */
  readonly opening?: readonly ImageData[];
}

export interface PlayerOptions extends OpenOptions, ResetOptions {
  /** The URL of a model folder, or a model that is open already and that you close yourself. */
  readonly model: string | URL | Model;
  /** It gets the model's size. Enlarge it with CSS. */
  readonly canvas: HTMLCanvasElement;
  /** Frames a second while a control is held. Default 20. */
  readonly fps?: number;
  /** Where keys are heard. Default: the window. `false` leaves keys, drags and gamepads to you. */
  readonly controls?: Window | HTMLElement | false;
  /** After each frame is drawn. The first one of a game has no action. */
  readonly onFrame?: (frame: ImageData, action?: number) => void;
  /** For what fails during play, when there is no call to throw it from. Default: `reportError`. */
  readonly onError?: (error: unknown) => void;
}

/** A playable model in a canvas. */
export class Player {
  /** Frames a second while a control is held. */
  fps: number;
  readonly #model: Model;
  readonly #options: PlayerOptions;
  readonly #closing = new AbortController();
  /** The newest one is last, and wins. */
  #held: Control[] = [];
  /** A press that has not had its frame yet. It gets one, however short it was. */
  #tapped?: Control;
  #isRunning = false;
  #wake?: () => void;
  #seed = -1;
  #opening?: readonly ImageData[];

  private constructor(model: Model, options: PlayerOptions) {
    this.#model = model;
    this.#options = options;
    this.fps = options.fps ?? DEFAULT_FPS;
  }

  /** Resolves once the first frame is in the canvas, and the controls work. */
  static async create(options: PlayerOptions): Promise<Player> {
    const { model: given, canvas, controls = window, signal } = options;
    const model = typeof given === "string" || given instanceof URL ? await openModel(given, options) : given;
    const player = new Player(model, options);
    try {
      if (!model.info.actions) {
        throw new InputError(`a ${model.info.kind} model is not played with keys; use openModel, or a caddy model`);
      }
      await player.reset(options);
      signal?.throwIfAborted();
    } catch (error) {
      await player.close();
      throw error;
    }
    if (controls) {
      const game = {
        press: (control: Control) => player.press(control),
        release: (control?: Control) => player.release(control),
        restart: () => void player.reset().catch((error: unknown) => player.#fail(error)),
      };
      listenToKeys(controls, game, player.#closing.signal);
      listenToDrags(canvas, game, player.#closing.signal);
      listenToGamepads(game, player.#closing.signal);
    }
    return player;
  }

  get info(): ModelInfo {
    return this.#model.info;
  }

  /** Starts a new game, and gives its first frame. */
  reset({ seed = this.#seed + 1, opening = this.#opening }: ResetOptions = {}): Promise<ImageData> {
    this.release();
    [this.#seed, this.#opening] = [seed, opening];
    return this.#draw({ task: "reset", seed, opening: opening?.map(fromImageData) });
  }

  /** Makes one frame, for a program that keeps time itself. */
  async step(control: Control): Promise<ImageData> {
    const action = typeof control === "number" ? control : this.info.arrows?.[control];
    if (!action) throw new InputError(`no action of this model moves ${control}; give a number from 1 instead`);
    return this.#draw({ task: "act", action });
  }

  /** Makes frames until the control is released. Gives false, and does nothing, if no action belongs to it. */
  press(control: Control): boolean {
    const { actions = 0, arrows } = this.info;
    if (typeof control === "number" ? !(control >= 1 && control <= actions) : !arrows?.[control]) return false;
    if (this.#held.includes(control)) return true;
    this.#held.push(control);
    this.#tapped = control;
    // A new press does not wait for the next beat.
    this.#wake?.();
    if (!this.#isRunning) this.#run().catch((error: unknown) => this.#fail(error));
    return true;
  }

  /** Without a control, releases all. */
  release(control?: Control): void {
    this.#held = this.#held.filter((other) => control !== undefined && other !== control);
  }

  /** Stops listening, and frees a model that the player opened. */
  async close(): Promise<void> {
    this.#closing.abort();
    if (this.#model !== this.#options.model) await this.#model.close();
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    try {
      let [due, coasted] = [0, 0];
      while (!this.#closing.signal.aborted) {
        const pressed = this.#tapped ?? this.#held.at(-1);
        coasted = pressed ? 0 : coasted + 1;
        const control = pressed ?? (coasted <= COASTING_FRAMES ? this.info.arrows?.rest : undefined);
        if (!control) return;
        // Frames keep to the beat, but those that are late are not made up for.
        const [now, period] = [performance.now(), 1000 / this.fps];
        due = (this.#tapped || now > due + period ? now : due) + period;
        this.#tapped = undefined;
        await this.step(control);
        if (!this.#tapped) await this.#sleep(due - performance.now());
      }
    } finally {
      this.#isRunning = false;
    }
  }

  async #sleep(milliseconds: number): Promise<void> {
    if (milliseconds <= 0) return;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      setTimeout(resolve, milliseconds);
    });
  }

  async #draw(job: Job): Promise<ImageData> {
    const [frame] = (await this.#model.ask(job, { signal: this.#closing.signal })).frames;
    const image = toImageData(frame);
    drawFrame(this.#options.canvas, frame);
    this.#options.onFrame?.(image, job.task === "act" ? job.action : undefined);
    return image;
  }

  #fail(error: unknown): void {
    this.release();
    if (!this.#closing.signal.aborted) (this.#options.onError ?? reportError)(error);
  }
}
