import type { CommandContext } from "@reverie/command";
import type { Model } from "../kind.js";
import type { ModelClass, ModelOptions } from "../with-model.js";

/** Makes a command's `run` from what it does with the model that `--model` names. */
export type ModelRunner<M> = <Options extends ModelOptions, Result>(
  use: (model: M, options: Options & CommandContext) => Result | Promise<Result>,
) => (options: Options, context: CommandContext) => Promise<Result>;

/** For the verbs that only one kind has. `load` imports its class, and is not called for help. */
export function modelRunner<M extends Model>(kind: string, load: () => Promise<ModelClass<M>>): ModelRunner<M> {
  return (use) => async (flags, context) => {
    const [type, { withModel }] = await Promise.all([load(), import("../with-model.js")]);
    const options = { ...flags, ...context };
    return withModel(kind, type, options, (model) => use(model, options));
  };
}
