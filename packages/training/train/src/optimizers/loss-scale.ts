import { type Tensor, Variable, where } from "@reverie/tensor";

const FIRST_SCALE = 2 ** 12;
const LARGEST_SCALE = 2 ** 24;
/** An overflow costs a step, and ten in a row end a run, so the scale falls faster than it rises. */
const FALL = 1 / 8;
const STEPS_TO_RISE = 500;

/**
 * Multiplies the loss, so that small gradients do not vanish in half precision (Micikevicius et al., 2018). The scale
 * is a power of two, which changes no digit.
 */
export class LossScale {
  readonly scale = new Variable([], { initial: FIRST_SCALE });
  readonly goodSteps = new Variable([]);

  apply(loss: Tensor): Tensor {
    return loss.mul(this.scale);
  }

  undo(gradient: Tensor): Tensor {
    return gradient.div(this.scale);
  }

  /** The scale falls even though the step that overflowed changes nothing else. */
  adapt(finite: Tensor): void {
    const { scale, goodSteps } = this;
    const count = where(finite, goodSteps.add(1), 0);
    const rises = count.ge(STEPS_TO_RISE);
    const factor = where(finite, where(rises, 2, 1), FALL);
    scale.assign(scale.mul(factor).clamp(1 / FIRST_SCALE, LARGEST_SCALE), { always: true });
    goodSteps.assign(where(rises, 0, count), { always: true });
  }
}
