import { commitIf, full, gradients, type Parameter, runtimeSettings, scope, type Tensor } from "@reverie/tensor";
import type { OptimizerSettings } from "../settings.js";
import { Adam } from "./adam.js";
import { Average } from "./average.js";
import { LossScale } from "./loss-scale.js";
import { isMatrix, Muon } from "./muon.js";
import { flatten, type Rule } from "./rule.js";
import { Sgd } from "./sgd.js";

/** Clipping, the update rules, weight decay and averaging. Its public variables are all that a resume needs. */
export class Optimizer {
  readonly rules: readonly Rule[];
  readonly average?: Average;
  readonly #settings: OptimizerSettings;
  /** Private, so that a checkpoint resumes in either precision. */
  readonly #scale = runtimeSettings().half && new LossScale();

  constructor(parameters: ReadonlyMap<string, Parameter>, settings: OptimizerSettings, adamOnly?: RegExp) {
    const [forAdam, forMuon]: Parameter[][] = [[], []];
    for (const [name, parameter] of parameters) {
      const excluded = adamOnly !== undefined && name.search(adamOnly) >= 0;
      (settings.optimizer === "muon" && isMatrix(parameter) && !excluded ? forMuon : forAdam).push(parameter);
    }
    const Plain = settings.optimizer === "sgd" ? Sgd : Adam;
    const rules = [new Plain(forAdam, settings), new Muon(forMuon, settings)];
    this.rules = rules.filter((rule) => rule.parameters().length > 0);
    if (settings.averaging > 0) this.average = new Average([...parameters.values()], settings.averaging);
    this.#settings = settings;
  }

  /** One flat gradient for each rule. */
  gradients(loss: Tensor): Tensor[] {
    const groups = this.rules.map((rule) => rule.parameters());
    const found = gradients(this.#scale?.apply(loss) ?? loss, groups.flat());
    return scope("optimizer", () =>
      groups.map((group) => flatten(found.splice(0, group.length))).map((flat) => this.#scale?.undo(flat) ?? flat),
    );
  }

  /** Unless the gradients and the scalar `witness` are `finite`, the compiled call changes no variable at all. */
  update(flat: readonly Tensor[], rateShare: Tensor, witness: Tensor): { norm: Tensor; finite: Tensor } {
    return scope("optimizer", () => {
      const { clip, rate, betas } = this.#settings;
      const squaredNorm = flat.reduce((sum, gradient) => sum.add(gradient.square().sum()), full([], 0));
      // Adam's sum of squares, which grows to 1/(1 − β₂) of one term, must not overflow either.
      const finite = squaredNorm
        .div(1 - betas[1])
        .add(witness)
        .isFinite();
      commitIf(finite);
      this.#scale?.adapt(finite);
      const norm = squaredNorm.sqrt();
      const clipped = clip > 0 ? flat.map((gradient) => gradient.mul(norm.div(clip).maximum(1).reciprocal())) : flat;
      for (const [i, rule] of this.rules.entries()) this.#move(rule, clipped[i], rateShare.mul(rate));
      this.average?.follow();
      return { norm, finite };
    });
  }

  /** Plain Adam and SGD add the decay to the gradient; the others shrink the weights (Loshchilov and Hutter, 2019). */
  #move(rule: Rule, gradient: Tensor, rate: Tensor): void {
    const { optimizer, decay, decayAll } = this.#settings;
    const decays = (x: Tensor): boolean => decayAll || isMatrix(x);
    const [penalty, shrinkage] = optimizer === "adam" || optimizer === "sgd" ? [decay, 0] : [0, decay];
    const parameters = rule.parameters();
    const decaying = (): Tensor => flatten(parameters.map((x) => (decays(x) ? x : full(x.shape, 0))));
    const steps = rule.steps(penalty > 0 ? gradient.add(decaying().mul(penalty)) : gradient, rate);
    const kept = rate.mul(-shrinkage).add(1);
    for (const [i, x] of parameters.entries()) x.assign((shrinkage > 0 && decays(x) ? x.mul(kept) : x).sub(steps[i]));
  }
}
