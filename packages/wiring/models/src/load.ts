import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, type SettingsLayer, type TaskOptions } from "@reverie/base";
import { readSettings } from "@reverie/base/node";
import { type Checkpoint, isModelFolder, locationIn, openCheckpoint, openModelFolder } from "@reverie/checkpoint";
import type { Tokenizer } from "@reverie/contracts";
import {
  type ImportOptions,
  isPredictor,
  type Model,
  type PredictorKind,
  type PredictorModel,
  type StandaloneKind,
  type TokenizerKind,
  type TokenizerModel,
} from "./kind.js";
import { locateModel } from "./locate.js";
import { importTokenizer, isModulePath, OWN_KIND, reopenTokenizer } from "./own-tokenizer.js";
import {
  anyKind,
  kindNames,
  predictorKind,
  predictors,
  standalone,
  standaloneKind,
  tokenizerKind,
  tokenizers,
} from "./table.js";

export const CHECKPOINT_NAME = /\.(ckpt|pth?|pth\.tar|bin|safetensors)$/i;
export const TOKENIZER_FOLDER = "tokenizer";
/** It takes vectors and not footage, so it is in neither table. */
export const QUANTIZER_KIND = "quantizer";

export interface LoadOptions extends TaskOptions {
  /** Refuse a model of any other kind. */
  readonly kind?: string;
  /** A predictor's tokenizer, in place of the one that it comes with: an object, a model's name or a .js module. */
  readonly tokenizer?: string | Tokenizer;
  /** For an original's checkpoint: the path of its own file of settings. */
  readonly config?: string;
}

/** A model whose kind is known, and whose weights have not been read. */
export interface Found {
  readonly location: string;
  readonly kind: string;
  readonly step?: number;
  /** Present if it is an original's file, and not a model folder. */
  readonly checkpoint?: Checkpoint;
}

/** Reading weights is too quick to need a progress line. */
const taskOf = ({ signal, onNote }: TaskOptions): TaskOptions => ({ signal, onNote });

async function detectKind(checkpoint: Checkpoint): Promise<string> {
  for (const name of kindNames()) if ((await anyKind(name)).detect?.(checkpoint)) return name;
  const some = [...checkpoint.weights.keys()].slice(0, 3).join(", ");
  const remedy = `name a checkpoint of ${kindNames().join(", ")}`;
  throw new InputError(`${checkpoint.location}: its weights (${some}, …) are of no known model; ${remedy}`);
}

/** The refusal of a folder of runs, where one of them was meant. */
async function modelsInside(folder: string): Promise<InputError | undefined> {
  const paths = (await readdir(folder).catch(() => [])).map((name) => join(folder, name));
  const models = paths.filter((path) => existsSync(join(path, "model.safetensors")));
  if (models.length === 0 || paths.some((path) => CHECKPOINT_NAME.test(path))) return undefined;
  return new InputError(
    `${folder}: holds no model itself; name one inside it, such as ${models.slice(0, 3).join(", ")}`,
  );
}

export async function findModel(name: string, { kind: _, ...options }: LoadOptions = {}): Promise<Found> {
  const location = await locateModel(name, options);
  if (await isModelFolder(location, options)) {
    const { kind, step } = (await openModelFolder(location, options)).config;
    if (kind === OWN_KIND || kindNames().includes(kind)) return { location, kind, step };
    if (kind === QUANTIZER_KIND) {
      throw new InputError(`${name}: holds a quantizer of vectors, not of footage; use it with \`reverie quantizer\``);
    }
    throw new InputError(`${name}: holds a model of the kind "${kind}", which this release lacks; update Reverie`);
  }
  if (await isModelFolder(locationIn(location, TOKENIZER_FOLDER), options)) {
    throw new InputError(`${name}: this run has only its tokenizer so far; repeat its train command with --resume`);
  }
  const checkpoint = await openCheckpoint(location, options).catch(async (error: unknown) => {
    throw (error instanceof InputError && (await modelsInside(location))) || error;
  });
  const step = checkpoint.data.global_step;
  return {
    location,
    kind: await detectKind(checkpoint),
    step: typeof step === "number" ? step : undefined,
    checkpoint,
  };
}

function requireKind({ location, kind }: Found, needed: string | undefined): void {
  if (needed === undefined || needed === kind) return;
  throw new InputError(
    `${location}: holds a ${kind} model, where a ${needed} model is needed; name another, or use \`${kind}\``,
  );
}

const readConfig = async ({ config }: LoadOptions): Promise<{ config?: SettingsLayer }> => ({
  config: config === undefined ? undefined : await readSettings(config),
});

export interface Opened<M, Row> {
  readonly row: Row;
  readonly model: M;
  /** The object whose variables are the model's weights. */
  readonly network: object;
}

interface Loader<M> {
  load(folder: string, options: TaskOptions): Promise<M>;
  import?(checkpoint: Checkpoint, options: ImportOptions): Promise<M>;
}

async function readModel<M>(row: Loader<M>, { location, checkpoint }: Found, options: LoadOptions): Promise<M> {
  const parts = { ...taskOf(options), ...(await readConfig(options)) };
  return checkpoint && row.import ? row.import(checkpoint, parts) : row.load(location, parts);
}

export async function openTokenizer(
  found: Found,
  options: LoadOptions,
): Promise<Opened<TokenizerModel, TokenizerKind>> {
  requireKind(found, options.kind);
  const row = await tokenizerKind(found.kind);
  const model = await readModel(row, found, options);
  return { row, model, network: row.network(model) };
}

export async function openStandalone(found: Found, options: LoadOptions): Promise<Opened<Model, StandaloneKind>> {
  requireKind(found, options.kind);
  if (options.tokenizer) throw new InputError(`--tokenizer: a ${found.kind} model has no tokenizer; leave it out`);
  const row = await standaloneKind(found.kind);
  const model = await readModel(row, found, options);
  return { row, model, network: row.network(model) };
}

/** A predictor of either table. Only one with a tokenizer has a `row`. */
export async function openAnyPredictor(
  found: Found,
  options: LoadOptions,
): Promise<Opened<PredictorModel, PredictorKind | undefined>> {
  if (!standalone.has(found.kind)) return openPredictor(found, options);
  const { model, network } = await openStandalone(found, options);
  if (isPredictor(model)) return { row: undefined, model, network };
  await model.dispose();
  throw new InputError(`${found.location}: holds a ${found.kind} model, which makes no video; name a predictor`);
}

export async function openPredictor(
  found: Found,
  options: LoadOptions,
): Promise<Opened<PredictorModel, PredictorKind>> {
  requireKind(found, options.kind);
  const { location, checkpoint, kind } = found;
  if (!predictors.has(kind))
    throw new InputError(`${location}: holds a tokenizer, which predicts nothing; name a prior`);
  const row = await predictorKind(kind);
  const own = locationIn(location, TOKENIZER_FOLDER);
  const named = options.tokenizer ?? (!checkpoint && (await isModelFolder(own, options)) ? own : undefined);
  const task = taskOf(options);
  const tokenizer =
    typeof named === "string" ? await loadTokenizer(named, { ...task, onProgress: options.onProgress }) : named;
  const parts = { ...task, tokenizer, ...(await readConfig(options)) };
  const model = await (checkpoint ? row.import(checkpoint, parts) : row.load(location, parts));
  return { row, model, network: row.network(model) };
}

export function openModel(found: Found, options: LoadOptions = {}): Promise<Opened<Model, unknown>> {
  if (standalone.has(found.kind)) return openStandalone(found, options);
  return tokenizers.has(found.kind) ? openTokenizer(found, options) : openPredictor(found, options);
}

/** Frees a model, and the tokenizer that was loaded for it. */
export async function disposeAll(model: Model): Promise<void> {
  await model.dispose();
  if (isPredictor(model)) await model.tokenizer?.dispose?.();
}

/**
 * Opens a tokenizer of any kind: a model folder, an original's checkpoint, `hf:owner/name`, a published or bundled
 * name, or your own .js module, which is run. A predictor's name gives its tokenizer.
 */
export async function loadTokenizer(name: string, options: Omit<LoadOptions, "tokenizer"> = {}): Promise<Tokenizer> {
  // Only a local path is run: a module's name is never looked up on the hub.
  if (isModulePath(name)) return importTokenizer(name);
  const found = await findModel(name, options);
  if (found.kind === OWN_KIND) return reopenTokenizer(await openModelFolder(found.location, options));
  if (tokenizers.has(found.kind)) return (await openTokenizer(found, options)).model;
  const own = locationIn(found.location, TOKENIZER_FOLDER);
  if (!found.checkpoint && (await isModelFolder(own, options))) return loadTokenizer(own, options);
  const row = predictors.has(found.kind) ? await predictorKind(found.kind) : undefined;
  if (found.checkpoint && row?.importTokenizer) return row.importTokenizer(found.checkpoint, taskOf(options));
  const opened = row && (await openPredictor(found, { ...options, kind: undefined }));
  const tokenizer = opened?.model.tokenizer;
  if (!tokenizer) throw new InputError(`${name}: this ${found.kind} model has no tokenizer; name the tokenizer itself`);
  return tokenizer;
}

/** Opens a predictor of any kind with its tokenizer, by any name that `loadTokenizer` takes but a module's. */
export async function loadPredictor(name: string, options: LoadOptions = {}): Promise<PredictorModel> {
  return (await openAnyPredictor(await findModel(name, options), options)).model;
}
