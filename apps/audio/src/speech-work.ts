import type { TaskOptions } from "@reverie/base";
import { locateModel } from "@reverie/models/support";
import { requireReplaceable } from "@reverie/models/verbs";
import { SpeechVqVae } from "@reverie/speech";
import { decodeFile, encodeFile, type FileOptions, reconstructFile } from "@reverie/speech/node";
import { randomKey } from "@reverie/tensor";

const VERBS = { encodeFile, decodeFile, reconstructFile };

type ModelOptions = TaskOptions & { readonly model: string };

async function withModel<T>(
  { model: name, signal, onNote }: ModelOptions,
  use: (model: SpeechVqVae) => Promise<T>,
): Promise<T> {
  const model = await SpeechVqVae.load(await locateModel(name, { signal, onNote }), { signal, onNote });
  return use(model).finally(() => model.dispose());
}

export function convert(
  verb: keyof typeof VERBS,
  options: ModelOptions & FileOptions & { readonly seed?: number; readonly force: boolean },
): Promise<object> {
  requireReplaceable(options.out, options);
  return withModel(options, async (model) => VERBS[verb](model, { ...options, key: randomKey(options.seed ?? 0) }));
}

export function listSpeakers(options: ModelOptions): Promise<Pick<SpeechVqVae, "speakers">> {
  return withModel(options, async ({ speakers }) => ({ speakers }));
}
