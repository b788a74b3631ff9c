import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { groupBy, InputError, type SettingsLayer, type TaskOptions } from "@reverie/base";
import { readPreset, readSettings } from "@reverie/base/node";
import { isModelFolder, locationIn, type ModelFolder, openModelFolder } from "@reverie/checkpoint";
import type { TokenizerSpec } from "@reverie/contracts";
import { isSoundName, mediaKind } from "@reverie/media";
import { parametersOf, variablesOf } from "@reverie/tensor";
import type { Model, StandaloneKind } from "./kind.js";
import {
  CHECKPOINT_NAME,
  disposeAll,
  type Found,
  findModel,
  openModel,
  QUANTIZER_KIND,
  TOKENIZER_FOLDER,
} from "./load.js";
import { locateModel } from "./locate.js";
import { OWN_KIND } from "./own-tokenizer.js";
import { DEFAULT_PRESET, untrainedPredictor } from "./presets.js";
import { anyKind, kindNames, oneStageKind, predictorKind, predictors } from "./table.js";

type Shaped = { readonly shape: readonly number[] };

const BYTES_EACH = 4;
/** Beside each parameter, training keeps its gradient and Adam's two moments. */
const TRAINING_COPIES = 3;

export interface Layer {
  readonly name: string;
  /** Of its largest weight. */
  readonly shape: string;
  readonly parameters: number;
}

export interface ModelSummary {
  readonly kind: string;
  readonly step?: number;
  readonly parameters: number;
  /** In bytes. Training also needs the activations of a batch, which it fits to the machine by itself. */
  readonly memory: { readonly weights: number; readonly training: number };
  readonly preprocessing?: object;
  readonly spec?: TokenizerSpec;
  readonly tokenizer?: TokenizerSpec | string;
  readonly settings: object;
  readonly layers: readonly Layer[];
}

export function countValues(arrays: Iterable<Shaped>): number {
  return [...arrays].reduce((sum, { shape }) => sum + shape.reduce((a, b) => a * b, 1), 0);
}

function sizesOf(
  all: ReadonlyMap<string, Shaped>,
  learned: ReadonlyMap<string, Shaped>,
): Pick<ModelSummary, "parameters" | "memory" | "layers"> {
  const groups = groupBy(learned, ([name]) => name.replace(/\.(weight|bias|[gb])$/, ""));
  const layers = [...groups].map(([name, members]) => {
    const arrays = members.map(([, array]) => array);
    const [{ shape }] = arrays.toSorted((a, b) => countValues([b]) - countValues([a]));
    return { name, shape: shape.join("x"), parameters: countValues(arrays) };
  });
  const parameters = countValues(learned.values());
  const weights = BYTES_EACH * countValues(all.values());
  return { parameters, memory: { weights, training: weights + TRAINING_COPIES * BYTES_EACH * parameters }, layers };
}

type Described = Model & { readonly spec?: TokenizerSpec; readonly tokenizer?: { readonly spec: TokenizerSpec } };

function summarize({ kind, step }: Pick<Found, "kind" | "step">, model: Described, network: object): ModelSummary {
  const { layers, ...sizes } = sizesOf(variablesOf(network), parametersOf(network));
  const { preprocessing, spec, tokenizer, config: settings } = model;
  return { kind, step, ...sizes, preprocessing, spec, tokenizer: tokenizer?.spec, settings, layers };
}

const configIn = async (folder: string): Promise<ModelFolder["config"] | undefined> =>
  (await isModelFolder(folder)) ? (await openModelFolder(folder)).config : undefined;

async function inspectModel(name: string, options: TaskOptions): Promise<ModelSummary> {
  const location = await locateModel(name, options);
  const [own, tokenizer] = await Promise.all([location, locationIn(location, TOKENIZER_FOLDER)].map(configIn));
  if (own && (own.kind === QUANTIZER_KIND || own.kind === OWN_KIND || tokenizer?.kind === OWN_KIND)) {
    // Looking runs no user's code, so these are described from their files.
    const { weights } = await openModelFolder(location);
    const { kind, step, preprocessing, settings } = own;
    const module = tokenizer && `the module ${tokenizer.settings.file}`;
    const { layers, ...sizes } = sizesOf(weights, weights);
    return { kind, step, ...sizes, preprocessing, tokenizer: module, settings, layers };
  }
  const found = await findModel(location, options);
  const { model, network } = await openModel(found, options);
  await disposeAll(model);
  return summarize(found, model, network);
}

async function summarizePreset(kind: string, preset: SettingsLayer): Promise<ModelSummary> {
  if (!predictors.has(kind)) {
    const row: Pick<StandaloneKind, "create" | "network"> = await oneStageKind(kind);
    const model = await row.create(preset);
    return summarize({ kind }, model, row.network(model));
  }
  const row = await predictorKind(kind);
  const model = await untrainedPredictor(kind, preset);
  return summarize({ kind }, model, row.network(model));
}

/** The kinds, with those first whose own `tiny` has the most settings in common with a file. */
async function likelyKinds({ value }: SettingsLayer): Promise<string[]> {
  const shared = new Map<string, number>();
  for (const kind of kindNames()) {
    const tiny = await readPreset((await anyKind(kind)).presets, DEFAULT_PRESET);
    shared.set(kind, Object.keys(value).filter((key) => key in tiny.value).length);
  }
  return [...shared].sort(([, a], [, b]) => b - a).map(([kind]) => kind);
}

/** A user's file does not say its kind, so it is the first that takes it. If none does, the likeliest says why. */
async function inspectPresetFile(path: string): Promise<ModelSummary> {
  const [folder, preset] = [basename(dirname(path)), await readSettings(path)];
  let refusal: InputError | undefined;
  for (const kind of kindNames().includes(folder) ? [folder] : await likelyKinds(preset)) {
    try {
      return await summarizePreset(kind, await readPreset((await anyKind(kind)).presets, path));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

async function holdsModel(path: string): Promise<boolean> {
  if (path.startsWith("synth:") || mediaKind(path) || isSoundName(path)) return false;
  const names = await readdir(path).catch(() => undefined);
  if (!names) return !/\.(h5|hdf5?|txt)$/i.test(path);
  return names.some((name) => CHECKPOINT_NAME.test(name)) || isModelFolder(locationIn(path, TOKENIZER_FOLDER));
}

/** Describes a model, a dataset, a file of settings, or a preset named as `KIND/PRESET`. */
export async function inspectPath(
  path: string,
  options: TaskOptions = {},
): Promise<ModelSummary | { readonly kind: "dataset" }> {
  const [, kind = "", preset] = /^(?:configs[\\/])?(\w+)[\\/]([\w-]+)(?:\.yaml)?$/.exec(path) ?? [];
  if (kindNames().includes(kind) && !existsSync(path)) {
    return summarizePreset(kind, await readPreset((await anyKind(kind)).presets, preset));
  }
  if (/\.(ya?ml|json)$/i.test(path))
    return basename(path) === "config.json" && (await isModelFolder(dirname(path)))
      ? inspectModel(dirname(path), options)
      : inspectPresetFile(path);
  if (await holdsModel(path)) return inspectModel(path, options);
  const { describeData, describeSounds, holdsSound } = await import("@reverie/datasets");
  if (await holdsSound(path)) return { kind: "dataset", ...(await describeSounds(path, options)) };
  const { times, ...summary } = await describeData(path, options);
  return { kind: "dataset", ...summary };
}
