import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { writeContents } from "@reverie/base/node";
import { evaluateModel } from "./evaluate.js";
import type { ReadOptions } from "./footage.js";
import { sampleModel } from "./sample.js";
import { type TrainModelOptions, trainModel } from "./train.js";

const KIND = "videogpt";
/** Tells a demo's folder from a run of the user's. It is empty until the demo ends, and then repeats config.json. */
const MARK = ".demo";
const NEW_FRAMES = 48;
const SCORED_WINDOWS = 64;
/** For decoding, so that hours of footage do not hold up the end. */
const DECODING_SECONDS = 10;

export interface DemoOptions
  extends ReadOptions,
    Pick<TrainModelOptions, "data" | "out" | "minutes" | "steps" | "seed"> {}

export interface DemoResult {
  readonly continuation?: string;
  readonly report: string;
  readonly model: string;
  readonly scores?: object;
}

const textOf = (path: string): Promise<string | undefined> => readFile(path, "utf8").catch(() => undefined);

async function isReplaceable(folder: string, data: string): Promise<boolean> {
  if (!existsSync(folder)) return true;
  if (resolve(data).startsWith(resolve(folder) + sep)) return false;
  if ((await readdir(folder).catch(() => undefined))?.length === 0) return true;
  const mark = await textOf(join(folder, MARK));
  return mark === "" || (mark !== undefined && mark === (await textOf(join(folder, "config.json"))));
}

/** `out`, unless it holds more than an earlier demo: then the first of `out-2`, `out-3`, … that does not. */
async function demoFolder({ out, data, onNote }: DemoOptions): Promise<string> {
  let folder = resolve(out);
  for (let n = 2; !(await isReplaceable(folder, data)); n++) folder = `${resolve(out)}-${n}`;
  if (folder !== resolve(out)) onNote?.(`${out} holds more than an earlier demo, so this one goes to ${folder}`);
  return folder;
}

/** Trains a tokenizer and a prior, scores them, and continues footage that they were not trained on. */
export async function runDemo(options: DemoOptions): Promise<DemoResult> {
  const model = await demoFolder(options);
  const mark = (text = ""): Promise<void> => writeContents(join(model, MARK), text);
  await mark();
  const { report, status } = await trainModel(KIND, { ...options, out: model, force: true });
  await mark(await textOf(join(model, "config.json")));
  if (status === "interrupted") return { model, report };

  const after = { ...options, budgetSeconds: DECODING_SECONDS };
  const scores = await evaluateModel(model, { ...after, limit: SCORED_WINDOWS });
  const continuation = join(model, "continuation.mp4");
  await sampleModel(model, { ...after, from: options.data, out: continuation, frames: NEW_FRAMES });
  return { continuation, report, model, scores };
}
