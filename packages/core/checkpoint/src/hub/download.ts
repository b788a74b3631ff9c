import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { formatBytes, type TaskOptions } from "@reverie/base";
import { processIsAlive, requireDiskSpace } from "@reverie/base/node";
import { networkCause } from "../platform/fetch.js";
import { type HubClient, type RemoteFile, UnreachableError } from "./client.js";

/** Tries in a row that bring no new bytes. */
const MAX_FAILURES = 3;
const RETRY_MS = 300;

/** Partial files that this process is writing. */
const active = new Set<string>();
let downloads = 0;

const sizeOf = async (path: string): Promise<number> => (await stat(path).catch(() => undefined))?.size ?? 0;

/** Downloads `file` to `blob`, going on from what an earlier try left. `blob` appears only when whole and checked. */
export async function downloadBlob(
  client: HubClient,
  file: RemoteFile,
  blob: string,
  options: TaskOptions,
): Promise<void> {
  // Each download has a partial file of its own, so several at once need no lock.
  const partial = `${blob}.${process.pid}-${downloads++}.incomplete`;
  active.add(partial);
  try {
    await mkdir(dirname(blob), { recursive: true });
    await adoptAbandoned(file, partial);
    await requireDiskSpace(
      blob,
      (file.size ?? 0) - (await sizeOf(partial)),
      "free some, or set HF_HUB_CACHE to another disk",
    );
    await fetchWithRetries(client, file, partial, options);
    if (!(await isIntact(file, partial))) {
      await rm(partial);
      throw new Error(`hf:${file.name.repo}/${file.name.path}: the download does not match its checksum; try again`);
    }
    await rename(partial, blob);
  } finally {
    active.delete(partial);
  }
}

async function adoptAbandoned({ etag }: RemoteFile, partial: string): Promise<void> {
  const folder = dirname(partial);
  for (const name of await readdir(folder)) {
    const match = /^(.+)\.(\d+)-\d+\.incomplete$/.exec(name);
    if (match?.[1] !== etag) continue;
    const [path, pid] = [join(folder, name), Number(match[2])];
    const inUse = pid === process.pid ? active.has(path) : processIsAlive(pid);
    // If another process takes it first, this one starts afresh.
    if (!inUse) return rename(path, partial).catch(() => undefined);
  }
}

async function fetchWithRetries(
  client: HubClient,
  file: RemoteFile,
  partial: string,
  options: TaskOptions,
): Promise<void> {
  let furthest = await sizeOf(partial);
  for (let failures = 0; ; ) {
    try {
      return await fetchRest(client, file, partial, options);
    } catch (error) {
      const reached = await sizeOf(partial);
      failures = reached > furthest ? 0 : failures + 1;
      furthest = Math.max(furthest, reached);
      if (!(error instanceof UnreachableError) || failures >= MAX_FAILURES) throw error;
      await sleep(RETRY_MS * failures, undefined, { signal: options.signal });
    }
  }
}

async function fetchRest(client: HubClient, file: RemoteFile, partial: string, options: TaskOptions): Promise<void> {
  const { name, size } = file;
  const offset = size === undefined ? 0 : await sizeOf(partial);
  if (size && offset >= size) return;
  const response = await client.download(name, offset);
  const reader = response.body?.getReader();
  let done = response.status === 206 ? offset : 0;
  const output = await open(partial, done > 0 ? "a" : "w");
  try {
    for (;;) {
      const chunk = await reader?.read().catch((error: unknown) => {
        throw client.unreachable(name, networkCause(error));
      });
      if (!chunk || chunk.done) break;
      await output.writeFile(chunk.value);
      done += chunk.value.length;
      options.onProgress?.({ task: `downloading ${name.path}`, done, total: size, detail: formatBytes(done) });
    }
    await output.sync();
  } finally {
    await reader?.cancel().catch(() => undefined);
    await output.close();
  }
  if (done < (size ?? 0)) throw client.unreachable(name, "the download ended early");
}

async function isIntact({ etag, size }: RemoteFile, path: string): Promise<boolean> {
  if (size !== undefined && size !== (await sizeOf(path))) return false;
  if (!/^[\da-f]{64}$/.test(etag)) return true;
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex") === etag;
}
