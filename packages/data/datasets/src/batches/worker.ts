import { parentPort, workerData } from "node:worker_threads";
import { InputError, messageOf } from "@reverie/base";
import { assemble, type BatchArrays, type Order } from "./assemble.js";
import { ClipReader } from "./reader.js";

export type Reply = BatchArrays | { readonly error: string; readonly badInput: boolean };

const reader = new ClipReader(workerData);
let queue = Promise.resolve();

async function answer(order: Order): Promise<void> {
  try {
    const arrays = await assemble(reader, order);
    parentPort?.postMessage(arrays satisfies Reply, [arrays.video.buffer, arrays.flows.buffer]);
  } catch (error) {
    parentPort?.postMessage({ error: messageOf(error), badInput: error instanceof InputError } satisfies Reply);
  }
}

// Replies leave in the order of their requests, which is how the loader tells them apart. null asks it to finish.
parentPort?.on("message", (order: Order | null) => {
  queue = queue.then(() => (order ? answer(order) : reader.close().then(() => parentPort?.close())));
});
