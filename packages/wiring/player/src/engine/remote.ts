// An engine on the far side of a message port: a worker's, or a child process's.
import type { Progress, TaskOptions } from "@reverie/base";
import { InputError, messageOf } from "@reverie/base/errors";
import type { Call, Engine, Piece } from "./jobs.js";

/** Without a `call`, it cancels the one with that id. */
export interface Request {
  readonly id: number;
  readonly call?: Call;
}

export type Event =
  | { readonly type: "piece"; readonly piece: Piece }
  | { readonly type: "progress"; readonly progress: Progress }
  | { readonly type: "note"; readonly note: string }
  | { readonly type: "error"; readonly message: string; readonly isInput: boolean }
  | { readonly type: "done" };

export interface Reply {
  readonly id: number;
  readonly event: Event;
}

/** Running a graph never returns to the event loop, so without a pause no request to cancel would arrive. */
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Does a call, and tells all that happens as events. The last is "done" or "error". */
export async function narrate(
  engine: Engine,
  call: Call,
  signal: AbortSignal,
  emit: (event: Event) => void,
): Promise<void> {
  const onProgress = (progress: Progress): void => emit({ type: "progress", progress });
  const onNote = (note: string): void => emit({ type: "note", note });
  try {
    let pieces = 0;
    for await (const piece of engine(call, { signal, onProgress, onNote })) {
      emit({ type: "piece", piece });
      // A single frame, as in play, is not kept waiting.
      if (pieces++ > 0) await pause();
      signal.throwIfAborted();
    }
    emit({ type: "done" });
  } catch (error) {
    emit({ type: "error", message: messageOf(error), isInput: error instanceof InputError });
  }
}

/** The reverse of `narrate`. */
export async function* follow(events: AsyncIterable<Event>, options: TaskOptions): AsyncGenerator<Piece> {
  for await (const event of events) {
    options.signal?.throwIfAborted();
    if (event.type === "done") return;
    if (event.type === "error") throw new (event.isInput ? InputError : Error)(event.message);
    if (event.type === "piece") yield event.piece;
    else if (event.type === "note") options.onNote?.(event.note);
    else options.onProgress?.(event.progress);
  }
  throw new Error("the model's answer broke off; try again");
}

/** The far side: gives the listener for requests. */
export function serveEngine(engine: Engine, send: (reply: Reply) => void): (request: Request) => void {
  const running = new Map<number, AbortController>();
  return ({ id, call }) => {
    if (!call) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    void narrate(engine, call, controller.signal, (event) => send({ id, event })).then(() => running.delete(id));
  };
}

export interface RemoteEngine {
  readonly engine: Engine;
  receive(reply: Reply): void;
  /** Ends every call under way, when the far side is gone. */
  fail(message: string): void;
}

/** The near side. */
export function remoteEngine(send: (request: Request) => void): RemoteEngine {
  const listeners = new Map<number, (event: Event) => void>();
  let made = 0;

  async function* eventsOf(call: Call, signal?: AbortSignal): AsyncGenerator<Event> {
    const id = made++;
    const queue: Event[] = [];
    let wake = (): void => undefined;
    const onAbort = (): void => wake();
    listeners.set(id, (event) => {
      queue.push(event);
      wake();
    });
    signal?.addEventListener("abort", onAbort);
    try {
      send({ id, call });
      for (;;) {
        signal?.throwIfAborted();
        const event = queue.shift();
        if (event) yield event;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      signal?.removeEventListener("abort", onAbort);
      if (listeners.delete(id)) send({ id });
    }
  }

  const receive = ({ id, event }: Reply): void => {
    listeners.get(id)?.(event);
    if (event.type === "done" || event.type === "error") listeners.delete(id);
  };
  return {
    engine: (call, options = {}) => follow(eventsOf(call, options.signal), options),
    receive,
    fail(message) {
      for (const id of listeners.keys()) receive({ id, event: { type: "error", message, isInput: false } });
    },
  };
}
