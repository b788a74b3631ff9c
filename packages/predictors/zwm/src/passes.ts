import { compile, full, gradients, stack, type Tensor } from "@reverie/tensor";
import type { Taps } from "./network/blocks.js";
import type { MaskedPair, Network } from "./network/network.js";

/** The derivative of `output` as `input` moves along `direction`: the gradient of a gradient that is linear in `dual`. */
function along(output: Tensor, input: Tensor, direction: Tensor): Tensor {
  const dual = full(output.shape, 1);
  return gradients(gradients(output, [input], dual)[0], [dual], direction)[0];
}

/** The ways to run a network. Each is compiled when it is first used. */
export class Passes {
  readonly #network: Network;

  /** -> [B, N, P] */
  readonly predict = compile((pair: MaskedPair) => this.#network.predict(pair));
  /** How the prediction changes as the first frame moves along `direction`. Both are [B, N, P]. */
  readonly derivative = compile((pair: MaskedPair, direction: Tensor) =>
    along(this.#network.predict(pair), pair.first, direction),
  );
  /** Of a pair, or of one frame alone. -> [layers, B, T, D] */
  readonly activations = compile((input: MaskedPair | Pick<MaskedPair, "first">) =>
    stack(this.#taps(input).activations, 0),
  );
  /** -> [B, heads, T, T] */
  readonly attention = compile((pair: MaskedPair, layer: number) => this.#taps(pair).attention[layer]);

  constructor(network: Network) {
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
