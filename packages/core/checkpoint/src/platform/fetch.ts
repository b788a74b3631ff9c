import { InputError, messageOf, type TaskOptions } from "@reverie/base";
import { blobFile, type RawFile } from "./platform.js";

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
export function networkCause(error: unknown): string {
  return messageOf(error instanceof Error && error.cause ? error.cause : error) || messageOf(error);
}

export async function fetchFile(url: string, { signal, onProgress }: TaskOptions): Promise<RawFile | undefined> {
  const failed = (error: unknown): never => {
    signal?.throwIfAborted();
    throw new Error(`${url}: download failed (${networkCause(error)}); check the connection`, { cause: error });
  };
  const response = await fetch(url, { signal }).catch(failed);
  // Servers of single-page apps answer any unknown path with their home page.
  const isPage = response.headers.get("content-type")?.startsWith("text/html");
  if (!response.ok || isPage) {
    await response.body?.cancel();
    if (response.ok || response.status === 404) return undefined;
    throw new InputError(`${url}: the server answered ${response.status}; check the address and your access to it`);
  }
  const isCompressed = response.headers.has("content-encoding");
  const total = isCompressed ? undefined : Number(response.headers.get("content-length")) || undefined;
  let done = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      done += chunk.length;
      onProgress?.({ task: "downloading", done, total, detail: url });
      output.enqueue(chunk);
    },
  });
  // A blob can be larger than any one buffer.
  return blobFile(await new Response(response.body?.pipeThrough(counter)).blob().catch(failed));
}
