import { InputError, isRecord, mergeSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import type { PredictorKind, TokenizerKind, TokenizerModel } from "./kind.js";
import { tokenizerKind } from "./table.js";

export const DEFAULT_PRESET = "tiny";

/** The tokenizer that is trained for a predictor that is given none. */
export interface FirstStage {
  readonly row: TokenizerKind;
  readonly preset: SettingsLayer;
  readonly untrained: TokenizerModel;
}

function tokenizerGroup({ value, source }: SettingsLayer): SettingsLayer | undefined {
  const placeOf = (path: readonly PropertyKey[]): string =>
    typeof source === "string" ? source : source(["tokenizer", ...path]);
  if (value.tokenizer === undefined) return undefined;
  if (isRecord(value.tokenizer)) return { value: value.tokenizer, source: placeOf };
  throw new InputError(`${placeOf([])}: tokenizer: expected a group of settings; name a trained one with --tokenizer`);
}

/** Checks the `tokenizer` group of a predictor's preset, or else the tokenizer's own default, with its changes. */
export async function planFirstStage(
  predictor: PredictorKind,
  from: SettingsLayer,
  ...changes: SettingsLayer[]
): Promise<FirstStage> {
  const row = await tokenizerKind(predictor.tokenizer);
  const base = await readPreset(row.presets, tokenizerGroup(from) ?? DEFAULT_PRESET);
  const preset = mergeSettings(base, ...changes.flatMap((layer) => tokenizerGroup(layer) ?? []));
  return { row, preset, untrained: await row.create(preset) };
}
