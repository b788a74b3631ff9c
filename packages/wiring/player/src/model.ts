import type { TaskOptions } from "@reverie/base";
import type { BrowserOptions } from "@reverie/tensor/browser";
import type { Engine, Job, ModelInfo, Piece } from "./engine/jobs.js";
import { type Reply, remoteEngine } from "./engine/remote.js";

export interface OpenOptions extends TaskOptions, Pick<BrowserOptions, "device" | "threads"> {
  /** Runs the model somewhere else than in this page's worker, such as on a server. */
  readonly engine?: Engine;
}

/** A model that is loaded in a worker. */
export interface Model {
  readonly info: ModelInfo;
  /** Streams the answer. A model does its jobs one after another. */
  run(job: Job, options?: TaskOptions): AsyncIterable<Piece>;
  /** The last piece of the answer, for the jobs that have only one. */
  ask(job: Job, options?: TaskOptions): Promise<Piece>;
  close(): Promise<void>;
}

/** Models share a worker, since each worker compiles the runtime again. */
const workers = new Map<string, Engine>();

function workerEngine({ device, threads }: OpenOptions): Engine {
  const name = `${device} ${threads}`;
  const known = workers.get(name);
  if (known) return known;
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  const remote = remoteEngine((request) => worker.postMessage(request));
  worker.postMessage({ device, threads });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => remote.receive(data);
  worker.onerror = ({ message = "its script did not load" }) => {
    workers.delete(name);
    worker.terminate();
    remote.fail(`the worker that runs the model stopped (${message}); reload the page`);
  };
  workers.set(name, remote.engine);
  return remote.engine;
}

/** Loads the model folder at a URL, which may be relative to the page, or at an `hf:` name. */
export async function openModel(folder: string | URL, options: OpenOptions = {}): Promise<Model> {
  const model = options.engine ? String(folder) : new URL(folder, document.baseURI).href;
  const session = crypto.getRandomValues(new Uint32Array(2)).join("-");
  const run: Model["run"] = (job, task) => (options.engine ?? workerEngine(options))({ model, session, job }, task);
  const ask: Model["ask"] = async (job, task) => {
    let last: Piece = { frames: [] };
    for await (const piece of run(job, task)) last = piece;
    return last;
  };
  const close = async (): Promise<void> => void (await ask({ task: "close" }).catch(() => undefined));
  try {
    const { info } = await ask({ task: "open" }, options);
    if (!info) throw new Error(`${folder}: the engine did not describe the model`);
    return { info, run, ask, close };
  } catch (error) {
    void close();
    throw error;
  }
}
