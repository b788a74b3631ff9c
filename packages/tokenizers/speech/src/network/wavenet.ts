import { MU_LAW_CLASSES } from "@reverie/media/sound";
import { Conv1d, dropout, Embedding, type Init, Linear, type Mode, within } from "@reverie/nn";
import { concat, full, type Key, relu, sigmoid, stack, type Tensor, tanh } from "@reverie/tensor";
import type { WaveNetConfig } from "../config.js";

/** The class of silence, which stands before the first sample. */
const FIRST_CLASS = MU_LAW_CLASSES / 2;

/**
 * A table [classes, width] whose columns are slow waves over the classes. Neighbouring classes then start out alike,
 * which a random table takes thousands of steps to learn.
 */
const smoothInit =
  (amplitude: number): Init =>
  (values, random, width) => {
    const waves = Array.from({ length: width }, () => ({
      turns: 0.25 * 24 ** random.uniform(),
      phase: random.uniform(),
    }));
    return values.map((_, i) => {
      const { turns, phase } = waves[i % width];
      return amplitude * Math.cos(2 * Math.PI * ((turns * Math.floor(i / width)) / MU_LAW_CLASSES + phase));
    });
  };

/** Channels come last, so that a dilated convolution is one product over its taps, for a clip or for one sample. */
class GatedLayer {
  readonly taps: Linear;
  readonly condition: Linear;
  /** The last layer feeds only the skip path. */
  readonly residual?: Linear;
  /** How many samples back each tap looks, the furthest first. */
  readonly lags: readonly number[];

  constructor(config: WaveNetConfig, index: number, key: Key) {
    const { kernel, cycle, width, gateWidth, conditionWidth, layers } = config;
    this.lags = Array.from({ length: kernel }, (_, tap) => (kernel - 1 - tap) * 2 ** (index % cycle));
    this.taps = new Linear(kernel * width, 2 * gateWidth, { bias: false }, key.fold("taps"));
    this.condition = new Linear(conditionWidth, 2 * gateWidth, {}, key.fold("condition"));
    if (index < layers - 1) this.residual = new Linear(gateWidth, width, { bias: false }, key.fold("residual"));
  }
}

/** Gives a layer's input [..., C] as it was at each of its lags. */
type Recall = (x: Tensor, layer: GatedLayer, index: number) => Tensor[];

/** All that generation keeps between samples. */
export interface WaveNetState {
  /** int32 [B] */
  readonly previous: Tensor;
  /** For each layer, its latest inputs side by side, [B, reach · C]. */
  readonly inputs: readonly Tensor[];
}

/** van den Oord et al. (2016): the next sample's μ-law class, from those before it and from the codes. */
export class WaveNet {
  readonly context: Conv1d;
  readonly input: Embedding;
  readonly layers: readonly GatedLayer[];
  /** The sum of every layer's skip projection, as one product. */
  readonly skip: Linear;
  readonly head: Linear;
  readonly out: Linear;
  readonly #config: WaveNetConfig;

  constructor(config: WaveNetConfig, conditionInputs: number, key: Key) {
    const { width, gateWidth, skipWidth, conditionWidth } = config;
    this.#config = config;
    this.context = new Conv1d(conditionInputs, conditionWidth, { kernel: 3, padding: 1 }, key.fold("context"));
    this.input = new Embedding(MU_LAW_CLASSES, width, { init: smoothInit(1.4) }, key.fold("input"));
    this.layers = Array.from({ length: config.layers }, (_, i) => new GatedLayer(config, i, key.fold(i)));
    this.skip = new Linear(config.layers * gateWidth, skipWidth, { bias: false }, key.fold("skip"));
    this.head = new Linear(skipWidth, skipWidth, {}, key.fold("head"));
    this.out = new Linear(skipWidth, MU_LAW_CLASSES, { init: smoothInit(2 / Math.sqrt(skipWidth)) }, key.fold("out"));
  }

  /** Code and speaker vectors [B, t, D + S] -> what each layer's gate gets of them, [B, t, 1, 2G] */
  biases(condition: Tensor): Tensor[] {
    const wide = relu(this.context.forward(condition.rearrange("b t d -> b d t"))).rearrange("b c t -> b t 1 c");
    return this.layers.map((layer) => layer.condition.forward(wide));
  }

  /** The logits [B, N, classes] of each of the true classes [B, N], given those before it. N is a multiple of t. */
  forward(classes: Tensor, biases: readonly Tensor[], mode?: Mode): Tensor {
    const [batch, length] = classes.shape;
    const previous = concat([full([batch, 1], FIRST_CLASS, "int32"), classes], 1).slice(1, 0, length);
    const recall: Recall = (x, { lags }, index) => {
      const kept = dropout(x, this.#config.dropout, within(mode, index));
      const padded = kept.reshape([batch, length, -1]).pad(1, lags[0], 0);
      return lags.map((lag) =>
        lag === 0 ? kept : padded.slice(1, lags[0] - lag, lags[0] - lag + length).reshape(x.shape),
      );
    };
    return this.#logits(previous.reshape([batch, biases[0].shape[1], -1]), biases, recall).reshape([batch, length, -1]);
  }

  start(batch: number): WaveNetState {
    const inputs = this.layers.map(({ lags }) => full([batch, lags[0] * this.#config.width], 0));
    return { previous: full([batch], FIRST_CLASS, "int32"), inputs };
  }

  /**
   * Makes `count` samples within one code. Each costs one position of each layer, since the earlier ones are kept.
   * @param choose picks the classes [B] of sample i from its logits [B, classes]
   */
  advance(
    state: WaveNetState,
    biases: readonly Tensor[],
    count: number,
    choose: (logits: Tensor, i: number) => Tensor,
  ): { classes: Tensor; state: WaveNetState } {
    const [[batch], { width }] = [state.previous.shape, this.#config];
    // At this size an op costs more to start than to run, so all stays in two axes and nothing is reshaped.
    const flat = biases.map((bias) => bias.reshape([batch, -1]));
    const fresh: Tensor[][] = this.layers.map(() => []);
    const recall: Recall = (x, { lags }, index) => {
      const now = fresh[index].push(x) - 1;
      const kept = (place: number): Tensor => state.inputs[index].slice(1, place * width, (place + 1) * width);
      return lags.map((lag) => (lag <= now ? fresh[index][now - lag] : kept(lags[0] + now - lag)));
    };
    const made = [state.previous];
    for (let i = 0; i < count; i++) made.push(choose(this.#logits(made[i], flat, recall), i));
    const inputs = state.inputs.map((old, index) => concat([old, ...fresh[index]], 1).slice(1, count * width));
    return { classes: stack(made.slice(1), 1), state: { previous: made[count], inputs } };
  }

  /** previous int32 [...] -> [..., classes] */
  #logits(previous: Tensor, biases: readonly Tensor[], recall: Recall): Tensor {
    let x = this.input.forward(previous);
    const outputs = this.layers.map((layer, i) => {
      const [filter, gate] = layer.taps
        .forward(concat(recall(x, layer, i), -1))
        .add(biases[i])
        .split(2, -1);
      const gated = tanh(filter).mul(sigmoid(gate));
      if (layer.residual) x = x.add(layer.residual.forward(gated));
      return gated;
    });
    return this.out.forward(relu(this.head.forward(relu(this.skip.forward(concat(outputs, -1))))));
  }
}
