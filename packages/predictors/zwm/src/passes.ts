import {
  type Compiled,
  type CompileOptions,
  compile,
  full,
  gradients,
  stack,
  type Tensor,
  variablesOf,
} from "@reverie/tensor";
import type { Taps } from "./network/blocks.js";
import type { MaskedPair, Network } from "./network/network.js";

/** The derivative of `output` as `input` moves along `direction`: the gradient of a gradient that is linear in `dual`. */
function along(output: Tensor, input: Tensor, direction: Tensor): Tensor {
  const dual = full(output.shape, 1);
  return gradients(gradients(output, [input], dual)[0], [dual], direction)[0];
}

/** Each graph that compiles weights in holds a copy of them, so a network with more than this has them fed. */
const MOST_COMPILED_IN = 50e6;

/** The ways to run a network. Each is compiled when it is first used. */
export class Passes {
  /** -> [B, N, P] */
  readonly predict: Compiled<[pair: MaskedPair], Tensor>;
  /** How the prediction changes as the first frame moves along `direction`. Both are [B, N, P]. */
  readonly derivative: Compiled<[pair: MaskedPair, direction: Tensor], Tensor>;
  /** Of a pair, or of one frame alone. -> [layers, B, T, D] */
  readonly activations: Compiled<[input: MaskedPair | Pick<MaskedPair, "first">], Tensor>;
  /** -> [B, heads, T, T] */
  readonly attention: Compiled<[pair: MaskedPair, layer: number], Tensor>;
  readonly #network: Network;

  constructor(network: Network) {
    const size = [...variablesOf(network).values()].reduce((sum, variable) => sum + variable.size, 0);
    const options: CompileOptions = { weights: size > MOST_COMPILED_IN ? "changing" : "fixed" };
    this.predict = compile((pair) => network.predict(pair), options);
    this.derivative = compile((pair, direction) => along(network.predict(pair), pair.first, direction), options);
    this.activations = compile((input) => stack(this.#taps(input).activations, 0), options);
    this.attention = compile((pair, layer) => this.#taps(pair).attention[layer], options);
    this.#network = network;
  }

  async dispose(): Promise<void> {
    for (const pass of [this.predict, this.derivative, this.activations, this.attention]) await pass.dispose();
  }

  #taps(input: MaskedPair | Pick<MaskedPair, "first">): Taps {
    const taps: Taps = { activations: [], attention: [] };
    if ("shown" in input) this.#network.predict(input, taps);
    else this.#network.look(input.first, taps);
    return taps;
  }
}
