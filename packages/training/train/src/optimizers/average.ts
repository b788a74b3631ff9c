import { type Parameter, Variable } from "@reverie/tensor";
import type { Snapshot } from "../snapshot.js";
import { flatten, totalSize } from "./rule.js";

/** A moving average of parameters. Early on it spans a tenth of the steps so far, so the start is soon forgotten. */
export class Average {
  readonly values: Variable;
  readonly count = new Variable([]);
  readonly #parameters: readonly Parameter[];
  readonly #decay: number;

  constructor(parameters: readonly Parameter[], decay: number) {
    this.values = new Variable([totalSize(parameters)]);
    this.#parameters = parameters;
    this.#decay = decay;
  }

  follow(): void {
    const { values, count } = this;
    const share = count
      .add(9)
      .reciprocal()
      .mul(9)
      .maximum(1 - this.#decay);
    values.assign(values.add(flatten(this.#parameters).sub(values).mul(share)));
    count.assign(count.add(1));
  }

  /** Empty until the first update. */
  async snapshot(): Promise<Snapshot> {
    if ((await this.count.item()) === 0) return new Map();
    const values = await this.values.floats();
    let end = 0;
    return new Map(
      this.#parameters.map((parameter) => {
        end += parameter.size;
        return [parameter, values.subarray(end - parameter.size, end)];
      }),
    );
  }
}
