import { type Init, Linear, parameter } from "@reverie/nn";
import { concat, full, type Key, oneHot, type Parameter, type Tensor } from "@reverie/tensor";
import { patchLength, type ZwmConfig } from "../config.js";
import { init, type Taps } from "./blocks.js";
import { hiddenMask, inOrder, type MaskedPair, type Network } from "./network.js";
import { Transformer } from "./transformer.js";

const unitUniform: Init = (values, random) => random.fill(values);

/** Patches in any order, as the paper's network takes them. */
export interface Slots {
  /** [B, T, P], zero where hidden */
  readonly patches: Tensor;
  /** int32 [B, T] */
  readonly positions: Tensor;
  /** [B, T], 1 where hidden */
  readonly mask: Tensor;
  /** [B]. Only the rotary variant reads it. */
  readonly gap?: Tensor;
}

/** The paper's network and its rotary variant: each patch of both frames has a slot, which regresses its pixels. */
export class MaskedNetwork implements Network {
  readonly mask_token_embedding?: Parameter;
  readonly transformer: Transformer;
  readonly patch_head: Linear;
  readonly #rotary: boolean;

  constructor(config: ZwmConfig, key: Key) {
    if (!config.rotary) this.mask_token_embedding = parameter([config.width], unitUniform, key.fold("mask"));
    this.transformer = new Transformer(config, key.fold("transformer"));
    this.patch_head = new Linear(config.width, patchLength(config), { bias: false, init }, key.fold("head"));
    this.#rotary = config.rotary;
  }

  /** -> [B, T, D] */
  embed({ patches, positions, mask }: Slots): Tensor {
    const x = this.transformer.embed(patches, positions, mask.cast("int32"));
    return this.mask_token_embedding ? x.add(mask.rearrange("b t -> b t 1").mul(this.mask_token_embedding)) : x;
  }

  /** -> [B, T, P] */
  forward(slots: Slots, taps?: Taps): Tensor {
    const rotation = this.#rotary ? this.transformer.rotation(slots.positions, slots.gap ?? 0) : undefined;
    return this.patch_head.forward(this.transformer.forward(this.embed(slots), rotation, taps));
  }

  predict({ first, shown, visible, gap }: MaskedPair, taps?: Taps): Tensor {
    const [batch, count] = first.shape;
    const second = oneHot(visible, count).matmul(shown, { transposeA: true });
    const mask = hiddenMask(visible, count).pad(1, count, 0);
    const slots = { patches: concat([first, second], 1), positions: inOrder(batch, 2 * count), mask, gap };
    return this.forward(slots, taps).slice(1, count);
  }

  look(frame: Tensor, taps: Taps): void {
    const [batch, count] = frame.shape;
    this.forward({ patches: frame, positions: inOrder(batch, count), mask: full([batch, count], 0) }, taps);
  }
}
