import { InputError, parseSettings, type SettingsLayer, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  loadWeights,
  type ModelConfig,
  openModelFolder,
  saveModelFolder,
  weightsOf,
} from "@reverie/checkpoint";
import type { Playable, Predictor, PredictorInput, RolloutOptions } from "@reverie/contracts";
import type { Frame } from "@reverie/media";
import { clipsToTensor, tensorToClips } from "@reverie/media/frames";
import { compile, Key, type OnnxExport, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { z } from "zod";
import { CaddyConfig, type CaddySettings } from "./config.js";
import { type Control, encodeControls } from "./controls.js";
import { exportGraphs } from "./export.js";
import { type ActionMotion, OPENINGS, packOpenings, readExtras } from "./extras.js";
import { FigureNetwork } from "./figure/network.js";
import { importedSettings } from "./import.js";
import type { Tensors } from "./network.js";
import { PaperNetwork } from "./paper/network.js";

const KIND = "caddy";
/** Frames for which a rollout without actions holds each random one. */
const HOLD = 6;

const Rollout = z.object({
  frames: z.literal(Infinity).or(z.int().positive()),
  count: z.int().positive().default(1),
  variability: z.number().nonnegative().default(0),
});

export interface CaddyRolloutOptions extends RolloutOptions {
  /** One for each new frame; the last is held if there are more frames. Default: random ones. */
  readonly actions?: readonly Control[];
  /** Games to play from each opening, in one batch. */
  readonly count?: number;
  /** The deviation of a random variation of each step. Default 0. */
  readonly variability?: number;
}

/** One game, or a batch of them, that goes on independently of any other. */
export interface Game {
  /** The opening's last frame, [B, 3, 1, H, W]. */
  readonly first: Tensor;
  /** One control for all games or one for each -> the next frame, [B, 3, 1, H, W] */
  step(control: Control | readonly Control[]): Promise<Tensor>;
  /** Goes on from the end of this real video [B, 3, T, H, W], with the memory so far. */
  correct(video: Tensor): Promise<void>;
}

/** For each clip, and each step between two of its frames. */
export interface InferredActions {
  /** Counted from 1. */
  readonly actions: number[][];
  /** Where the step lies in the space of actions. For the figure network, that is its move in pixels. */
  readonly directions: number[][][];
  /** False where the figure network finds no figure in one of the frames. It takes such a step for no move. */
  readonly seen: boolean[][];
}

/** Playable video (Menapace et al., 2021): it learns actions from unlabelled footage, and draws what each does. */
export class Caddy implements Predictor<CaddyRolloutOptions>, Playable<Control> {
  readonly config: CaddyConfig;
  /** The weights, and the graph for use while tracing. */
  readonly network: PaperNetwork | FigureNetwork;
  /** How its training footage was prepared. */
  preprocessing: ModelConfig["preprocessing"];
  /** Clips of training footage to start a game from. An imported model has none. */
  openings: readonly (readonly Frame[])[] = [];
  /** What each action does and how often the footage has it, in the order of their numbers. Training measures them. */
  motions: readonly ActionMotion[] = [];
  #game?: Game;
  readonly #compiled = {
    see: compile((observation: Tensors, state?: Tensors) => this.network.see(observation, state)),
    advance: compile((state: Tensors, action: Tensor, variation: Tensor) =>
      this.network.advance(state, action, variation),
    ),
    infer: compile((observations: Tensors[], key?: Key) => {
      const { logits, directions } = this.network.infer(observations, key);
      return { actions: logits.argmax(-1), directions };
    }),
  };

  /** An untrained model, with weights drawn from a key; or one around a network that was made from these settings. */
  constructor(settings: CaddySettings, weights: Key | Caddy["network"] = randomKey(0)) {
    this.config = parseSettings(CaddyConfig, settings, "CADDY's settings");
    const { network, size, actions } = this.config;
    if (!(weights instanceof Key)) this.network = weights;
    else if (network.kind === "paper") this.network = new PaperNetwork(network, size, actions, weights);
    else this.network = new FigureNetwork(network, size, actions, weights);
  }

  /** Loads a model folder, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Caddy> {
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new Caddy(parseSettings(CaddyConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(model.network), folder, { ...options, ignore: new RegExp(`^${OPENINGS}$`) });
    return Object.assign(model, { preprocessing: folder.config.preprocessing }, await readExtras(folder, model.config));
  }

  /** Takes the original's `latest.pth.tar`. Its YAML, as `config`, adds the crop and how to evaluate. */
  static async import(
    checkpoint: Checkpoint,
    options: TaskOptions & { readonly config?: SettingsLayer } = {},
  ): Promise<Caddy> {
    const { settings, preprocessing } = importedSettings(checkpoint, options.config);
    const model = new Caddy(settings);
    await loadWeights(variablesOf(model.network), checkpoint, options);
    return Object.assign(model, { preprocessing });
  }

  get input(): PredictorInput {
    const fps = this.preprocessing?.fps;
    return { frames: this.network.stack, size: this.config.size, fps: typeof fps === "number" ? fps : undefined };
  }

  /** Without an opening it takes the first of its own, or with a `key` a random one. */
  async reset({ opening, key }: { readonly opening?: Tensor; readonly key?: Key } = {}): Promise<Tensor> {
    const start = opening ?? clipsToTensor(this.ownOpenings(1, key));
    this.#game = await this.start(start, { needsFigure: true });
    return this.#game.first;
  }

  async step(control: Control): Promise<Tensor> {
    this.#game ??= await this.start(clipsToTensor(this.ownOpenings(1)));
    return this.#game.step(control);
  }

  /** `count` of its own openings in turn, from the first or a random one. */
  ownOpenings(count: number, key?: Key): (readonly Frame[])[] {
    const { length } = this.openings;
    if (length === 0)
      throw new InputError("this model holds no opening frames; give some footage to start from (--from)");
    const first = key?.random().integer(length) ?? 0;
    return Array.from({ length: count }, (_, i) => this.openings[(first + i) % length]);
  }

  /** Starts a game at the end of an opening [B, 3, T, H, W]. `needsFigure` refuses one with nothing to steer. */
  async start(opening: Tensor, { needsFigure = false } = {}): Promise<Game> {
    const newest = async (clips: readonly Frame[][]): Promise<Tensors> =>
      (await this.network.observe(clips.map((clip) => clip.slice(-this.network.stack)))).slice(-1)[0];
    const clips = await this.#clipsOf(opening);
    const observation = await newest(clips);
    if (needsFigure && (await observation.present?.floats())?.includes(0)) {
      throw new InputError(
        "the opening's last frame shows no figure on the model's background; choose a frame of its own scene with one (--end)",
      );
    }
    let state = await this.#compiled.see(observation);
    return {
      first: clipsToTensor(clips.map((clip) => clip.slice(-1))),
      step: async (control) => {
        const controls = [control].flat();
        const each = controls.length === 1 ? clips.map(() => controls[0]) : controls;
        if (each.length !== clips.length)
          throw new InputError(`step: give one control, or one for each of ${clips.length} games`);
        const { action, variation } = await encodeControls(each, this.network.centroids);
        const next = await this.#compiled.advance(state, action, variation);
        state = next.state;
        return next.frame.reshape(next.frame.shape.toSpliced(2, 0, 1));
      },
      correct: async (video) => {
        state = await this.#compiled.see(await newest(await this.#clipsOf(video)), state);
      },
    };
  }

  async *rollout(opening: Tensor | undefined, options: CaddyRolloutOptions): AsyncGenerator<Tensor> {
    const { key, actions = [] } = options;
    const { frames, count, variability } = parseSettings(Rollout, options, "");
    // A bad action is refused before any frame is made.
    await encodeControls(actions, this.network.centroids);
    const given =
      opening && (await this.#clipsOf(opening)).flatMap((clip) => Array.from({ length: count }, () => clip));
    const game = await this.start(clipsToTensor(given ?? this.ownOpenings(count)), { needsFigure: true });
    for (let t = 0; t < frames; t++) {
      options.signal?.throwIfAborted();
      const controls = Array.from({ length: game.first.shape[0] }, (_, b): Control => {
        const drawn =
          1 +
          key
            .fold(b)
            .fold(Math.floor(t / HOLD))
            .random()
            .integer(this.config.actions);
        const control = actions.at(Math.min(t, actions.length - 1)) ?? drawn;
        const random = key.fold("variation").fold(b).fold(t).random();
        const variation = Array.from({ length: this.network.centroids.shape[1] }, () => variability * random.normal());
        return typeof control === "number" ? { action: control, variation } : { variation, ...control };
      });
      yield await game.step(controls);
      options.onProgress?.({ task: "playing", done: t + 1, total: Number.isFinite(frames) ? frames : undefined });
    }
  }

  /**
   * Labels the steps of a video [B, 3, T, H, W]. The first `history` frames only fill observations' stacks. With a `key`,
   * the paper's network draws each direction from its Gaussian, as in training; without, it takes the mean.
   */
  async inferActions(
    video: Tensor,
    { key, history = 0 }: { readonly key?: Key; readonly history?: number } = {},
  ): Promise<InferredActions> {
    const clips = await this.#clipsOf(video);
    const observations = (await this.network.observe(clips)).slice(history);
    if (observations.length < 2) throw new InputError("an action lies between two frames; give at least two");
    const found = await this.#compiled.infer(observations, key);
    const [actions, directions] = [await found.actions.ints(), await found.directions.floats()];
    const present = await Promise.all(observations.map((observation) => observation.present?.floats()));
    const [, steps, width] = found.directions.shape;
    const each = <T>(of: (index: number) => T): T[][] =>
      clips.map((_, b) => Array.from({ length: steps }, (_, t) => of(b * steps + t)));
    return {
      seen: clips.map((_, b) => present.slice(1).map((after, t) => after?.[b] !== 0 && present[t]?.[b] !== 0)),
      actions: each((i) => actions[i] + 1),
      directions: each((i) => [...directions.subarray(i * width, (i + 1) * width)]),
    };
  }

  /** `start.onnx` gives the state at an observation, and `step.onnx` the next state and frame. */
  toOnnx(): OnnxExport[] {
    return exportGraphs(this.network, this.config);
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const { config: settings, preprocessing, motions } = this;
    const weights = new Map([...weightsOf(variablesOf(this.network)), ...packOpenings(this.openings)]);
    return saveModelFolder(folder, { kind: KIND, step, settings, preprocessing, extras: { motions } }, weights);
  }

  async dispose(): Promise<void> {
    for (const compiled of Object.values(this.#compiled)) await compiled.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #clipsOf(video: Tensor): Promise<Frame[][]> {
    const { width, height } = this.config.size;
    if (video.rank === 5 && video.size > 0 && video.shape[3] === height && video.shape[4] === width)
      return tensorToClips(video);
    const [wanted, found] = [`[B, 3, T, ${height}, ${width}]`, `[${video.shape.join(", ")}]`];
    throw new InputError(`the model takes video of ${wanted}, but got ${found}; read it with size ${width}x${height}`);
  }
}
