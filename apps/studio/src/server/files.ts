import { constants, open, realpath } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname, join, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { Refusal } from "./http.js";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".gif": "image/gif",
};

export const notFound = (): Refusal => new Refusal(404, "there is no such file here; check the address");

/** The real path of a file, if after every link and `..` it still lies in the folder. */
export async function inside(folder: string, path: string): Promise<string | undefined> {
  try {
    const [root, file] = await Promise.all([realpath(folder), realpath(join(folder, path))]);
    return file.startsWith(root.endsWith(sep) ? root : root + sep) ? file : undefined;
  } catch {
    return undefined;
  }
}

export async function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  folder: string,
  path: string,
): Promise<void> {
  const real = await inside(folder, path);
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const file = real && (await open(real, constants.O_RDONLY | constants.O_NONBLOCK).catch(() => undefined));
  if (!file) throw notFound();
  try {
    // Asked of the open file, since training replaces it by renaming.
    const stats = await file.stat();
    if (!stats.isFile()) throw notFound();
    const etag = `"${stats.ino}-${stats.size}-${stats.mtimeMs}"`;
    const headers = { etag, "cache-control": "no-cache" };
    if (request.headers["if-none-match"] === etag) return void response.writeHead(304, headers).end();
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(200, { ...headers, "content-type": type, "content-length": stats.size });
    if (request.method === "HEAD") response.end();
    else await pipeline(file.createReadStream({ autoClose: false }), response);
  } finally {
    await file.close();
  }
}
