import { existsSync } from "node:fs";
import { readdir, rm, writeFile } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "@reverie/base";
import { clearLeftovers, writeTogether } from "@reverie/base/node";
import { isModelFolder } from "@reverie/checkpoint";
import { type FootageOptions, parseFootage } from "@reverie/media";
import { type OnnxExport, parametersOf } from "@reverie/tensor";
import { holdRun, removeHistory } from "@reverie/train/node";
import { countValues } from "./inspect.js";
import { isPredictor, type Model } from "./kind.js";
import { disposeAll, findModel, type LoadOptions, openModel, TOKENIZER_FOLDER } from "./load.js";

export interface ImportModelOptions extends LoadOptions {
  readonly out: string;
  readonly force?: boolean;
}

/** Turns an original's checkpoint into a model folder. */
export async function importModel(name: string, options: ImportModelOptions): Promise<object> {
  const { out, force } = options;
  clearLeftovers(out);
  if (!force && (await isModelFolder(out))) {
    throw new InputError(`${out}: holds a model; choose another --out, or replace it with --force`);
  }
  return holdRun({ out, force }, async () => {
    const found = await findModel(name, options);
    if (resolve(found.location) === resolve(out))
      throw new InputError(`${out}: that is the model itself; choose another --out`);
    const { model, network } = await openModel(found, options);
    try {
      await writeTogether(out, (draft) => draftModel(model, draft, options), out);
      // Checkpoints of an earlier run must not pass for this model's.
      if (force) await removeHistory(out);
      return { kind: found.kind, out, parameters: countValues(parametersOf(network).values()) };
    } finally {
      await disposeAll(model);
    }
  });
}

async function draftModel(model: Model, draft: string, { out, force, tokenizer }: ImportModelOptions): Promise<void> {
  await model.save(draft);
  const [drafted, present] = [draft, out].map((folder) => join(folder, TOKENIZER_FOLDER));
  if (typeof tokenizer === "string" && resolve(tokenizer) === resolve(present) && (await isModelFolder(present))) {
    await rm(drafted, { recursive: true, force: true });
  } else if (!force && existsSync(drafted) && (await readdir(present).catch(() => [])).length > 0) {
    throw new InputError(`${out}: holds a tokenizer; choose another --out, or replace it with --force`);
  }
}

export interface ExportOptions extends LoadOptions, Pick<FootageOptions, "size"> {
  /** A folder, or NAME.onnx for the first graph, with the others beside it as NAME-GRAPH.onnx. */
  readonly out: string;
}

export interface ExportedGraph {
  readonly file: string;
  /** Each as its name, type and shape. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const isExportable = (value: unknown): value is Pick<Model, "toOnnx"> =>
  typeof value === "object" && value !== null && "toOnnx" in value;

const describe = (ports: OnnxExport["inputs"]): string[] =>
  ports.map(({ name, type, shape }) => `${name} ${type} [${shape.join(", ")}]`);

const namesGraph = (out: string): boolean => extname(out).toLowerCase() === ".onnx";

function pathOf(out: string, file: string, isFirst: boolean): string {
  if (!namesGraph(out)) return join(out, file);
  // A graph finds its larger weights by their own names.
  if (extname(file) !== ".onnx") return join(dirname(out), file);
  return isFirst ? out : `${out.slice(0, -".onnx".length)}-${file}`;
}

/** Writes a model's graphs, and those of its tokenizer, in standard ONNX operators. */
export async function exportModel(name: string, options: ExportOptions): Promise<{ graphs: ExportedGraph[] }> {
  const { model } = await openModel(await findModel(name, options), options);
  try {
    const [given, trained] = [options, { ...model.preprocessing }].map((footage) => parseFootage(footage).size);
    if (given && isPredictor(model))
      throw new InputError("--size: a predictor has the size that it was trained at; leave it out");
    if (given && model.rate) throw new InputError("--size: a model of sound has no frames; leave it out");
    // Nor has a prior of plain codes, and neither needs one.
    const size = given ?? trained ?? (isPredictor(model) || model.rate ? { width: 0, height: 0 } : undefined);
    if (!size) throw new InputError(`${name}: records no frame size; give one with --size`);
    const tokenizer: unknown = "tokenizer" in model ? model.tokenizer : undefined;
    const parts = [model, tokenizer].filter(isExportable);
    const { out } = options;
    const graphs: ExportedGraph[] = [];
    const write = async (draft: string): Promise<void> => {
      for (const { files, inputs, outputs } of parts.flatMap((part) => part.toOnnx(size))) {
        for (const [file, bytes] of files) {
          const path = pathOf(out, file, graphs.length === 0);
          await writeFile(join(draft, basename(path)), bytes);
          if (extname(file) === ".onnx")
            graphs.push({ file: path, inputs: describe(inputs), outputs: describe(outputs) });
        }
      }
    };
    await writeTogether(out, write, namesGraph(out) ? dirname(out) : out);
    return { graphs };
  } finally {
    await disposeAll(model);
  }
}
