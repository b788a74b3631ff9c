import type { Model } from "./kind.js";
import { disposeAll, findModel, type LoadOptions, openModel } from "./load.js";
import { requireReplaceable } from "./replace.js";

/** The flags of a verb that uses one model. */
export interface ModelOptions extends Omit<LoadOptions, "kind"> {
  /** Any name that `loadPredictor` takes. */
  readonly model: string;
  readonly from?: string;
  readonly data?: string;
  readonly out?: string;
  readonly force?: boolean;
}

export type ModelClass<M extends Model> = abstract new (...args: never[]) => M;

/** Lends `use` the model that the options name, after refusing an `out` that would replace an input or a run. */
export async function withModel<M extends Model, Result>(
  kind: string,
  type: ModelClass<M>,
  options: ModelOptions,
  use: (model: M) => Result | Promise<Result>,
): Promise<Result> {
  const { model: name, from, data, out, force } = options;
  if (out !== undefined) for (const input of [name, from, data]) requireReplaceable(out, { from: input, force });
  const { model } = await openModel(await findModel(name, options), { ...options, kind });
  try {
    if (model instanceof type) return await use(model);
    throw new Error(`the kind "${kind}" does not load a ${type.name}`);
  } finally {
    await disposeAll(model);
  }
}
