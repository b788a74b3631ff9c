import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError, messageOf } from "@reverie/base";
import { mediaKind, probeMedia } from "@reverie/media";
import type { Upload } from "../api.js";
import { bodyOf, Refusal } from "./http.js";

const KEPT = 4;

interface Stored {
  readonly path: string;
  readonly name: string;
}

/** Messages speak of the user's file, and not of our copy. */
function underOwnName({ path, name }: Stored, error: unknown): unknown {
  return error instanceof InputError ? new InputError(messageOf(error).replaceAll(path, () => name)) : error;
}

/** The last few files that were dropped on the page, in a temporary folder. */
export class Uploads {
  readonly #limit: number;
  readonly #stored = new Map<string, Stored>();
  #folder?: Promise<string>;
  #arriving = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  async receive(request: IncomingMessage, name: string): Promise<Upload> {
    const extension = extname(name);
    if (!mediaKind(`file${extension}`)) throw new Refusal(415, `${name}: not a video or a picture; choose an MP4, say`);
    if (this.#arriving >= KEPT) throw new Refusal(429, `${KEPT} uploads are under way; wait for them`);
    this.#arriving++;
    this.#folder ??= mkdtemp(join(tmpdir(), "reverie-studio-"));
    const source = `upload:${randomUUID()}`;
    const file = { name, path: join(await this.#folder, source.replace(":", "-") + extension) };
    try {
      await pipeline(bodyOf(request, this.#limit, "cut it, or raise --upload-mb"), createWriteStream(file.path));
      const { duration, kind } = await probeMedia(file.path);
      this.#stored.set(source, file);
      for (const [oldest, { path }] of [...this.#stored].slice(0, -KEPT)) {
        this.#stored.delete(oldest);
        await rm(path, { force: true });
      }
      return { source, seconds: kind === "video" ? duration : 0 };
    } catch (error) {
      await rm(file.path, { force: true });
      throw error instanceof Refusal ? error : underOwnName(file, error);
    } finally {
      this.#arriving--;
    }
  }

  async use<T>(source: string, read: (file: Stored) => Promise<T>): Promise<T> {
    const file = this.#stored.get(source);
    if (!file) throw new Refusal(404, "the studio no longer has that file; choose it again");
    return read(file).catch((error: unknown) => Promise.reject(underOwnName(file, error)));
  }

  async dispose(): Promise<void> {
    if (this.#folder) await rm(await this.#folder, { recursive: true, force: true });
  }
}
