import type { IncomingMessage, ServerResponse } from "node:http";
import { formatBytes, InputError, messageOf } from "@reverie/base";
import { toWire } from "../api.js";

/** A refusal with a status of its own. Any other `InputError` is a 400. */
export class Refusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { "content-type": "application/json", "cache-control": "no-store" }).end(toWire(value));
}

export function sendError(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  const status = error instanceof Refusal ? error.status : error instanceof InputError ? 400 : 500;
  // The rest of a refused body is not worth reading.
  if (!request.complete) response.setHeader("connection", "close");
  sendJson(response, { error: messageOf(error) }, status);
}

/** A request's body, refused as soon as it claims or has more than `limit` bytes. */
export async function* bodyOf(request: IncomingMessage, limit: number, remedy: string): AsyncGenerator<Buffer> {
  const tooLarge = (): Refusal => new Refusal(413, `that is over the limit of ${formatBytes(limit)}; ${remedy}`);
  if (Number(request.headers["content-length"]) > limit) throw tooLarge();
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > limit) throw tooLarge();
    yield chunk;
  }
}
