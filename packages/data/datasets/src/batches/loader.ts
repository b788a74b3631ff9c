import { Worker } from "node:worker_threads";
import { InputError } from "@reverie/base";
import type { Batch, Loader, Preprocessing } from "../types.js";
import { type Order, toBatch } from "./assemble.js";
import type { Reply } from "./worker.js";

/** Ordered before the batch in hand is returned, since a training step then blocks this thread. */
const BATCHES_AHEAD = 3;

interface Request {
  readonly order: Order;
  readonly pending: Promise<Reply>;
}

export class PrefetchingLoader implements Loader {
  readonly #ahead = new Map<number, Request>();
  readonly #unanswered: ((reply: Reply) => void)[] = [];
  readonly #worker: Worker;
  readonly #exited: Promise<unknown>;
  #failure?: Reply;

  constructor(
    private readonly preprocessing: Preprocessing,
    private readonly orderOf: (n: number) => Order,
    private readonly stride: number,
  ) {
    // Flags such as --input-type would stop the worker from starting.
    this.#worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: preprocessing, execArgv: [] });
    this.#worker.on("message", (reply: Reply) => this.#answer(reply));
    this.#worker.on("error", (error) => this.#fail(`the data loader failed: ${error.message}`));
    this.#exited = new Promise((resolve) => this.#worker.on("exit", resolve));
    this.#worker.unref();
  }

  async batch(n: number): Promise<Batch> {
    const { order, pending } = this.#ahead.get(n) ?? this.#request(n);
    const next = Array.from({ length: BATCHES_AHEAD }, (_, i) => n + (i + 1) * this.stride);
    for (const held of this.#ahead.keys()) if (!next.includes(held)) this.#ahead.delete(held);
    for (const later of next) if (!this.#ahead.has(later)) this.#ahead.set(later, this.#request(later));

    const reply = await pending;
    if ("error" in reply) throw reply.badInput ? new InputError(reply.error) : new Error(reply.error);
    return toBatch(reply, order, this.preprocessing.size);
  }

  async dispose(): Promise<void> {
    this.#fail("this loader has been disposed of");
    this.#worker.ref();
    this.#worker.postMessage(null);
    await this.#exited;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #request(n: number): Request {
    const order = this.orderOf(n);
    if (this.#failure) return { order, pending: Promise.resolve(this.#failure) };
    this.#worker.ref();
    this.#worker.postMessage(order);
    return { order, pending: new Promise((resolve) => this.#unanswered.push(resolve)) };
  }

  #answer(reply: Reply): void {
    this.#unanswered.shift()?.(reply);
    // An idle loader must not keep the process alive.
    if (this.#unanswered.length === 0 && !this.#failure) this.#worker.unref();
  }

  #fail(error: string): void {
    this.#failure ??= { error, badInput: false };
    this.#ahead.clear();
    for (const resolve of this.#unanswered.splice(0)) resolve(this.#failure);
  }
}
