import { InputError, parseSettings } from "@reverie/base";
import {
  type Arrays,
  arraysUnder,
  type Checkpoint,
  isModelFolder,
  loadWeights,
  locationIn,
  NdArray,
  openCheckpoint,
  openModelFolder,
  writeSafetensors,
} from "@reverie/checkpoint";
import type { LatentTokenizer, Playable, Predictor } from "@reverie/contracts";
import type { Mode } from "@reverie/nn";
import type { RiverRolloutOptions } from "@reverie/river";
import {
  FlowModel,
  type FlowParts,
  type Generation,
  type ImportOptions,
  Projection,
  pickFrames,
  type SamplingOptions,
  type Steer,
  savedParts,
  saveFlowModel,
  still,
} from "@reverie/river/parts";
import {
  compile,
  exportOnnx,
  full,
  type Key,
  type OnnxExport,
  randomKey,
  type Tensor,
  tensor,
  variablesOf,
} from "@reverie/tensor";
import { z } from "zod";
import { YodaConfig, type YodaSettings } from "./config.js";
import { type Controls, controlSource } from "./controls.js";
import { ControlEncoder, cellsAcross, pooledControl } from "./encoder.js";
import { importYoda, NOT_WEIGHTS, RAFT } from "./import.js";
import type { Move } from "./moves.js";

const KIND = "yoda";
const OPENINGS = "openings";
const RAFT_FILE = "raft.safetensors";
/** With no controls at all, the original attends to this many tokens of noise, whatever its encoder would give. */
const FREE_TOKENS = 256;

const Extras = z.object({ extras: z.object({ largestMove: z.number().optional(), raft: z.boolean().optional() }) });

export interface YodaRolloutOptions extends RiverRolloutOptions, Controls {
  /** Draw on the previous frame alone, so that only the controls say what moves. */
  readonly skipPast?: boolean;
}

type PlayOptions = SamplingOptions & Pick<YodaRolloutOptions, "skipPast">;

/** YODA (Davtyan and Favaro, 2024): RIVER, steered by a few motion vectors. */
export class Yoda
  extends FlowModel<YodaConfig>
  implements Predictor<YodaRolloutOptions>, Playable<readonly Move[] | null>
{
  readonly flow_representation_network?: { readonly backbone: ControlEncoder };
  readonly project_actions?: Projection;
  /** A few frames to start from, [N, 3, 1, H, W]. Training keeps them. */
  openings?: Tensor;
  /** About the fastest motion in its training footage, in pixels a frame. */
  largestMove?: number;
  /** The checkpoint with RAFT's weights that it came with. Fine-tuning computes flows with them. */
  flowModel?: string;
  readonly #encode = compile((control: Tensor) => this.controlTokens(control));
  #game?: { generation: Generation; batch: number; key: Key; frame: number; options: PlayOptions };

  constructor(settings: YodaSettings, parts: FlowParts, key: Key = randomKey(0)) {
    const config = parseSettings(YodaConfig, settings, "YODA's settings");
    const { architecture, encoder, width } = config;
    const controlWidth = ({ spec: { stride } }: LatentTokenizer): number =>
      architecture === "transformer" ? width : 3 * cellsAcross(stride[1]) * cellsAcross(stride[2]);
    super(config, parts, { title: "YODA", controlWidth }, key);
    if (architecture !== "transformer") return;
    const { size } = this.preprocessing;
    if (size.height % encoder.tile[0] !== 0 || size.width % encoder.tile[1] !== 0) {
      const cause = `${encoder.tile.join(" by ")} does not divide frames of ${size.width}x${size.height}`;
      throw new InputError(`encoder.tile: ${cause}; change it, or the size`);
    }
    this.flow_representation_network = { backbone: new ControlEncoder(encoder, key.fold("encoder")) };
    this.project_actions = new Projection(encoder.outputs, width, key.fold("project_actions"));
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(folder: string | URL, options: ImportOptions = {}): Promise<Yoda> {
    if (!(await isModelFolder(folder, options))) return Yoda.import(await openCheckpoint(folder, options), options);
    const source = await openModelFolder(folder, { ...options, kind: KIND });
    const config = parseSettings(YodaConfig, source.config.settings, source.settingsSource);
    const model = new Yoda(config, await savedParts(source, options));
    await loadWeights(variablesOf(model), source, { ...options, ignore: new RegExp(`^${OPENINGS}$`) });
    const { largestMove, raft } = parseSettings(Extras, source.config, source.location).extras;
    const openings = await source.weights.get(OPENINGS)?.read();
    model.openings = openings && tensor(openings.floats(), openings.shape);
    model.largestMove = largestMove;
    model.flowModel = raft ? locationIn(source.location, RAFT_FILE) : undefined;
    return model;
  }

  static async import(checkpoint: Checkpoint, options: ImportOptions): Promise<Yoda> {
    const { config, parts, ...source } = importYoda(checkpoint, options);
    const model = new Yoda(config, parts);
    await loadWeights(variablesOf(model), source, { ...options, ignore: NOT_WEIGHTS });
    if (arraysUnder(checkpoint.weights, RAFT).size > 0) model.flowModel = checkpoint.location;
    return model;
  }

  /** A control [B, 3, H, W] of dx, dy and a mask -> what the regressor is shown, [B, N, D]. It only builds graph. */
  controlTokens(control: Tensor, mode?: Mode): Tensor {
    const encoded = this.flow_representation_network?.backbone.forward(control, mode);
    return (encoded && this.project_actions?.forward(encoded)) ?? pooledControl(control, this.latentShape.slice(1));
  }

  /** opening [B, 3, T, H, W], or none for its own -> the frames after it, each [B·count, 3, 1, H, W], as they are made */
  async *rollout(opening: Tensor | undefined, options: YodaRolloutOptions): AsyncGenerator<Tensor> {
    const start = opening ?? (await this.#ownOpening());
    const video = this.openingOf(start, options);
    const [batch] = video.shape;
    const source = controlSource(options, { openings: start?.shape[0] ?? 1, batch, size: this.input.size });
    const generation = await this.begin(video, options);
    const steering = async (frame: number): Promise<Steer> =>
      this.#steer(await source?.(frame), { ...options, batch, isFree: !source });
    yield* this.stream(generation, video, options, steering);
  }

  /** Without an opening it takes the first of its own, or with a `key` a random one. */
  async reset(options: PlayOptions & { readonly opening?: Tensor; readonly key?: Key } = {}): Promise<Tensor> {
    const { key = randomKey(0) } = options;
    const video = this.openingOf(options.opening ?? (await this.#ownOpening(options.key)), { frames: 1, key });
    const [batch, , frames] = video.shape;
    const generation = await this.begin(video, options);
    this.#game = { generation, batch, key, frame: 0, options };
    return still(await pickFrames(video, frames - 1));
  }

  /** The next frame. An empty list pushes nothing, while `null` leaves the motion to the model. */
  async step(moves: readonly Move[] | null): Promise<Tensor> {
    const game = this.#game;
    if (!game) return this.reset().then(() => this.step(moves));
    const { batch, options } = game;
    const control = await controlSource({ controls: [moves] }, { openings: batch, batch, size: this.input.size })?.(0);
    const steer = await this.#steer(control, { ...options, batch, isFree: false });
    const latents = await game.generation.next(game.key.fold(game.frame++), { steer });
    return still(await game.generation.decode(latents));
  }

  /** Graphs of standard ONNX operators, for a batch of one. "control" gives the tokens that "velocity" takes. */
  toOnnx(): OnnxExport[] {
    const control = this.#noControl(1);
    const encode = exportOnnx("control", (x) => ({ tokens: this.controlTokens(x.control) }), { control });
    return [...this.fieldGraphs(full(this.controlTokens(control).shape, 0)), encode];
  }

  async save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    const { openings, largestMove, flowModel } = this;
    const raftFile = locationIn(folder, RAFT_FILE);
    if (flowModel !== undefined && flowModel !== raftFile) {
      const { weights } = await openCheckpoint(flowModel);
      await writeSafetensors(raftFile, new Map([...weights].filter(([name]) => name.startsWith(RAFT))));
    }
    const arrays: Arrays = new Map(openings && [[OPENINGS, NdArray.from(await openings.floats(), openings.shape)]]);
    const extras = { largestMove, raft: flowModel === undefined ? undefined : true };
    await saveFlowModel(this, folder, { kind: KIND, step, extras }, arrays);
  }

  override async dispose(): Promise<void> {
    await this.#encode.dispose();
    await super.dispose();
  }

  async #ownOpening(key?: Key): Promise<Tensor | undefined> {
    if (!this.openings) return undefined;
    const index = key?.fold("opening").random().integer(this.openings.shape[0]) ?? 0;
    const opening = this.openings.slice(0, index, index + 1);
    return tensor(await opening.floats(), opening.shape);
  }

  #noControl(batch: number): Tensor {
    return full([batch, 3, this.input.size.height, this.input.size.width], 0);
  }

  /** What is missing is replaced by fresh noise at every evaluation, as it was in training. */
  async #steer(control: Tensor | undefined, options: PlayOptions & { batch: number; isFree: boolean }): Promise<Steer> {
    const { noise } = this.graphs(options.precision);
    const tokens = control && (await this.#encode(control));
    const { shape } = tokens ?? this.controlTokens(this.#noControl(options.batch));
    const missing = options.isFree && this.project_actions ? shape.with(1, FREE_TOKENS) : shape;
    return async (conditions, key, isFirst) => {
      const { context } = conditions;
      return {
        ...conditions,
        context: isFirst || options.skipPast ? await noise(key.fold("contextNoise"), context.shape) : context,
        control: tokens ?? (await noise(key.fold("controlNoise"), missing)),
      };
    };
  }
}
