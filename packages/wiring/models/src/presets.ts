import { InputError, isRecord, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { z } from "zod";
import type { PredictorKind, PredictorModel, TokenizerKind, TokenizerModel } from "./kind.js";
import { predictorKind, tokenizerKind } from "./table.js";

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

export const translated = (row: PredictorKind, layer: SettingsLayer): SettingsLayer => row.translate?.(layer) ?? layer;

const Choice = z.object({ kind: z.string().optional(), preset: z.string().optional() });

/**
 * Checks the `tokenizer` group of a predictor's preset, or else the tokenizer's own default, with its changes. A group
 * may name its `kind`, and a `preset` of that kind to start from; one that does replaces those before it.
 */
export async function planFirstStage(
  predictor: PredictorKind,
  from: SettingsLayer,
  ...changes: SettingsLayer[]
): Promise<FirstStage> {
  const own = tokenizerGroup(from);
  const groups = [own, ...changes.map(tokenizerGroup)].flatMap((group) => group ?? []);
  const choices = groups.map(({ value, source }) => parseSettings(Choice, value, source));
  const last = choices.findLastIndex(({ kind, preset }) => (kind ?? preset) !== undefined);
  const row = await tokenizerKind(choices.findLast(({ kind }) => kind)?.kind ?? predictor.tokenizer);
  const layers = groups
    .slice(Math.max(0, last))
    .map(({ value: { kind, preset, ...value }, source }): SettingsLayer => ({ value, source }));
  const named = own && last < 0 ? undefined : await readPreset(row.presets, choices[last]?.preset ?? DEFAULT_PRESET);
  const preset = named ? mergeSettings(named, ...layers) : mergeSettings(layers[0], ...layers.slice(1));
  return { row, preset, untrained: await row.create(preset) };
}

/** A preset's predictor on its own tokenizer, both with their first weights. */
export async function untrainedPredictor(kind: string, config: string | SettingsLayer): Promise<PredictorModel> {
  const row = await predictorKind(kind);
  const preset = translated(row, await readPreset(row.presets, config));
  return (await row.plan(preset)).create((await planFirstStage(row, preset)).untrained);
}
