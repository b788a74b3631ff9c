import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { readModelConfig } from "@reverie/checkpoint";
import { loaderOf } from "../kinds/table.js";
import { Call, type Engine, type JobOf, type Loaded, type ModelInfo, type Piece, type Task } from "./jobs.js";

export interface EngineOptions {
  /** Gets the runtime ready, and names the device. */
  start(options: TaskOptions): Promise<string>;
  /** Beyond this many loaded models, the one that was used longest ago is freed. Default: no limit. */
  readonly sessions?: number;
}

interface Opened extends Loaded {
  readonly info: ModelInfo;
}

/** One model, which does one job at a time. */
class Session {
  #opened?: Opened;
  #turn: Promise<void> = Promise.resolve();

  async *run({ model, job }: Call, start: EngineOptions["start"], options: TaskOptions): AsyncGenerator<Piece> {
    const release = await this.#takeTurn();
    try {
      options.signal?.throwIfAborted();
      this.#opened ??= await open(model, start, options);
      if (job.task === "open") yield { frames: [], info: this.#opened.info };
      else yield* dispatch(this.#opened, job.task, job, options);
    } finally {
      release();
    }
  }

  async close(): Promise<void> {
    const release = await this.#takeTurn();
    await this.#opened?.dispose().catch(() => undefined);
    this.#opened = undefined;
    release();
  }

  #takeTurn(): Promise<() => void> {
    const before = this.#turn;
    return new Promise((granted) => {
      this.#turn = new Promise((release) => void before.then(() => granted(release)));
    });
  }
}

async function open(folder: string, start: EngineOptions["start"], options: TaskOptions): Promise<Opened> {
  const { kind, step } = await readModelConfig(folder, options);
  options.onProgress?.({ task: "starting the engine", done: 0 });
  // The device must be chosen before the model compiles anything.
  const [device, load] = await Promise.all([start(options), loaderOf(kind, folder)]);
  const loaded = await load(folder, options);
  return { ...loaded, info: { ...loaded.info, kind, step, device } };
}

function dispatch<T extends Task>(model: Opened, task: T, job: JobOf[T], options: TaskOptions): AsyncIterable<Piece> {
  const run = model.tasks[task];
  if (run) return run(job, options);
  const known = Object.keys(model.tasks).join(", ");
  throw new InputError(`a ${model.info.kind} model cannot do the task "${task}"; choose from ${known}`);
}

/** An engine that runs models in this thread, and so blocks it. */
export function createEngine({ start, sessions: limit = Infinity }: EngineOptions): Engine {
  const sessions = new Map<string, Session>();
  return async function* (given, options = {}) {
    const call = parseSettings(Call, given, "the job");
    const name = JSON.stringify([call.model, call.session]);
    const session = sessions.get(name) ?? new Session();
    sessions.delete(name);
    if (call.job.task === "close") return session.close();
    sessions.set(name, session);
    for (const [oldest, unused] of [...sessions].slice(0, -limit)) {
      sessions.delete(oldest);
      void unused.close();
    }
    yield* session.run(call, start, options);
  };
}
