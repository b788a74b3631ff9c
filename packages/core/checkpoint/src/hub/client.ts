import { InputError } from "@reverie/base";
import { z } from "zod";
import { networkCause } from "../platform/fetch.js";
import type { HubEnvironment } from "./environment.js";
import { fileUrl, type HubName, isInnerPath } from "./name.js";
import type { Answer, Question } from "./proxy.js";

const MAX_REDIRECTS = 5;
export const COMMIT = /^[\da-f]{40}$/;

const Listing = z.object({ sha: z.string().regex(COMMIT), siblings: z.array(z.object({ rfilename: z.string() })) });

/** The hub gave no usable answer. Trying again, or using the cache, may help. */
export class UnreachableError extends Error {}

export interface RemoteFile {
  readonly name: HubName;
  /** Names the file in the cache. For large files it is their SHA-256. */
  readonly etag: string;
  readonly size?: number;
}

/** The requests that a download needs. */
export class HubClient {
  constructor(
    private readonly environment: HubEnvironment,
    private readonly signal?: AbortSignal,
  ) {}

  async list(name: HubName): Promise<{ commit: string; files: string[] }> {
    const url = `${this.environment.endpoint}/api/models/${name.repo}/revision/${encodeURIComponent(name.revision)}`;
    const response = await this.#request(url, name, { signal: this.#deadline() });
    const listing = Listing.safeParse(await response.json().catch(() => undefined)).data;
    if (!listing) throw this.unreachable(name, "its answer is no list of files");
    return { commit: listing.sha, files: listing.siblings.map(({ rfilename }) => rfilename).filter(isInnerPath) };
  }

  async describe(name: HubName): Promise<RemoteFile> {
    let url = new URL(fileUrl(this.environment.endpoint, name));
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const { headers, ok } = await this.#request(url, name, {
        method: "HEAD",
        redirect: "manual",
        signal: this.#deadline(),
      });
      const location = headers.get("location");
      // A large file is redirected to storage, and the redirect itself describes it.
      if (!ok && location && !headers.has("x-linked-etag")) {
        url = new URL(location, url);
        continue;
      }
      const etag = (headers.get("x-linked-etag") ?? headers.get("etag") ?? "").replace(/^W\/|"/g, "");
      if (!/^[\w-]+$/.test(etag)) throw this.unreachable(name, "its answer has no ETag");
      const size = headers.get("x-linked-size") ?? (ok ? headers.get("content-length") : null);
      return { name, etag, size: size && /^\d+$/.test(size) ? Number(size) : undefined };
    }
    throw this.unreachable(name, "too many redirects");
  }

  /** Asks for a file from `offset` on. Status 206 says that the server obliged. */
  download(name: HubName, offset: number): Promise<Answer> {
    const headers: Record<string, string> = offset > 0 ? { range: `bytes=${offset}-` } : {};
    return this.#request(fileUrl(this.environment.endpoint, name), name, { signal: this.signal }, headers);
  }

  unreachable({ repo }: HubName, cause: string): UnreachableError {
    this.signal?.throwIfAborted();
    const remedy = "check the connection and HF_ENDPOINT, then run the same command to go on";
    return new UnreachableError(`hf:${repo}: cannot download from ${this.environment.endpoint} (${cause}); ${remedy}`);
  }

  #deadline(): AbortSignal {
    const timeout = AbortSignal.timeout(this.environment.timeoutMs);
    return this.signal ? AbortSignal.any([this.signal, timeout]) : timeout;
  }

  async #request(
    url: string | URL,
    name: HubName,
    init: Question,
    extra: Record<string, string> = {},
  ): Promise<Answer> {
    const { token, endpoint, fetch } = this.environment;
    const headers: Record<string, string> = { ...extra, "accept-encoding": "identity" };
    // The token goes to the hub alone. `fetch` drops it too when it follows a redirect elsewhere.
    if (token && new URL(url).origin === new URL(endpoint).origin) headers.authorization = `Bearer ${token}`;
    const response = await fetch(url, { ...init, headers }).catch((error: unknown) => {
      throw this.unreachable(name, networkCause(error));
    });
    if (response.status < 400) return response;
    await response.body?.cancel();
    if (![401, 403, 404].includes(response.status)) throw this.unreachable(name, `status ${response.status}`);
    throw new InputError(`hf:${name.repo}: ${refusal(response, name, token !== undefined)}`);
  }
}

function refusal({ headers, status }: Answer, name: HubName, hasToken: boolean): string {
  const access = hasToken ? "check that your token has access to it" : "set HF_TOKEN";
  switch (headers.get("x-error-code")) {
    case "RevisionNotFound":
      return `has no revision "${name.revision}"; name a branch, tag or commit`;
    case "EntryNotFound":
      return `has no file "${name.path}"; check the name`;
    case "GatedRepo":
      return `the model is gated; accept its terms on its page, and ${access}`;
    default:
      return `no such model, or it is private (status ${status}); check the name, or ${access}`;
  }
}
