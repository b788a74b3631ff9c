import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { InputError, parseSettings } from "@reverie/base";
import { WORLDS } from "@reverie/datasets";
import { Call, narrate } from "@reverie/player/engine";
import { RunWatcher } from "@reverie/train/node";
import { z } from "zod";
import { CATALOG_FILE, CATALOG_VERSION, type Catalog, fromWire, toWire } from "../api.js";
import { readClip, WORLD_PREFIX } from "../clips.js";
import { EngineProcess } from "./engine.js";
import { notFound, sendFile } from "./files.js";
import { INERT, requireSameSite } from "./guard.js";
import { bodyOf, Refusal, sendJson } from "./http.js";
import { type Item, Library, type LibraryOptions } from "./library.js";
import { Uploads } from "./uploads.js";

export const PAGE_FOLDER = fileURLToPath(new URL("../page", import.meta.url));

/** An entry's id, and one of the few files of it that a page needs. */
const ENTRY_FILE =
  /^\/(.+?)\/((?:config|tokenizer|tokenizer_config)\.json|model\.safetensors|report\.html|previews\/[^/]+\.(?:png|gif|svg))$/s;
const JOB_BYTES = 2 ** 26;
const CLIP_PIXELS = 2 ** 24;

const count = z.coerce.number().int().positive();
const ClipQuery = z
  .object({
    model: z.string(),
    source: z.string(),
    width: count,
    height: count,
    frames: count.max(256),
    fps: z.coerce.number().positive().optional(),
    at: z.coerce.number().nonnegative().default(0),
  })
  .refine(({ width, height, frames }) => Math.max(width, height) ** 2 * frames <= CLIP_PIXELS, {
    error: "it has too many pixels; ask for fewer frames",
  });

export interface SiteOptions extends LibraryOptions, Pick<Catalog, "title" | "mode"> {
  readonly uploadBytes: number;
}

interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly query: URLSearchParams;
  /** Aborts when the page hangs up. */
  readonly signal: AbortSignal;
}

function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw notFound();
  }
}

/** Everything that the server answers. */
export class Site {
  readonly #options: SiteOptions;
  readonly #library: Library;
  readonly #uploads: Uploads;
  readonly #process = new EngineProcess();
  readonly #watchers = new Map<string, RunWatcher>();
  readonly #routes = new Map<string, (exchange: Exchange) => Promise<void>>([
    [`GET /${CATALOG_FILE}`, async ({ response }) => sendJson(response, await this.#catalog())],
    ["GET /api/run", (exchange) => this.#run(exchange)],
    ["GET /api/clip", (exchange) => this.#clip(exchange)],
    ["POST /api/upload", (exchange) => this.#upload(exchange)],
    ["POST /api/engine", (exchange) => this.#job(exchange)],
  ]);

  constructor(options: SiteOptions) {
    this.#options = options;
    this.#library = new Library(options);
    this.#uploads = new Uploads(options.uploadBytes);
  }

  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, encoded = "", search] = /^([^?]*)\??(.*)$/s.exec(request.url ?? "") ?? [];
    const path = decodePath(encoded);
    const route = this.#routes.get(`${request.method} ${path}`);
    if (route) {
      requireSameSite(request);
      const hungUp = new AbortController();
      response.on("close", () => hungUp.abort());
      return route({ request, response, query: new URLSearchParams(search), signal: hungUp.signal });
    }
    if (request.method !== "GET" && request.method !== "HEAD") throw new Refusal(405, "files can only be read");
    const [, id, file] = ENTRY_FILE.exec(path) ?? [];
    if (!file) return sendFile(request, response, PAGE_FOLDER, path === "/" ? "index.html" : path);
    const item = await this.#library.find(id);
    if (!item) throw notFound();
    response.setHeader("content-security-policy", INERT);
    return sendFile(request, response, item.folder, file);
  }

  async dispose(): Promise<void> {
    this.#process.dispose();
    await this.#uploads.dispose();
  }

  async #catalog(): Promise<Catalog> {
    const { title, mode, uploadBytes } = this.#options;
    const entries = (await this.#library.scan()).map(({ entry }) => entry);
    return { formatVersion: CATALOG_VERSION, title, mode, entries, worlds: WORLDS, uploadBytes };
  }

  async #model(id: string): Promise<Required<Item>> {
    const { entry, folder, config } = (await this.#library.find(id)) ?? {};
    if (entry && folder && config) return { entry, folder, config };
    throw new Refusal(404, `${id}: ${entry?.problem ?? "no such model in the studio's folder; reload the page"}`);
  }

  async #run({ response, query }: Exchange): Promise<void> {
    const item = await this.#library.find(query.get("id") ?? "");
    if (!item?.entry.isRun) throw new Refusal(404, "no such run in the studio's folder; reload the page");
    const watcher = this.#watchers.get(item.folder) ?? new RunWatcher(item.folder);
    this.#watchers.set(item.folder, watcher);
    sendJson(response, await watcher.read());
  }

  async #clip({ response, query, signal }: Exchange): Promise<void> {
    const { model, source, width, height, ...rest } = parseSettings(ClipQuery, Object.fromEntries(query), "the clip");
    const { config } = await this.#model(model);
    const read = (path: string) => readClip(path, config, { ...rest, size: { width, height }, signal });
    const clip = source.startsWith(WORLD_PREFIX) ? read(source) : this.#uploads.use(source, ({ path }) => read(path));
    sendJson(response, await clip);
  }

  async #upload({ request, response, query }: Exchange): Promise<void> {
    sendJson(response, await this.#uploads.receive(request, query.get("name") ?? ""));
  }

  /** Answers with one line of JSON for each event. */
  async #job({ request, response, signal }: Exchange): Promise<void> {
    const body = await text(bodyOf(request, JOB_BYTES, "give fewer frames"));
    let given: unknown;
    try {
      given = fromWire(body);
    } catch {
      throw new InputError("the job is not JSON; use the studio's own page");
    }
    const call = parseSettings(Call, given, "the job");
    const { folder } = await this.#model(call.model);
    response.writeHead(200, { "content-type": "application/x-ndjson", "cache-control": "no-store" });
    const engine = this.#process.engine;
    await narrate(engine, { ...call, model: folder }, signal, (event) => response.write(`${toWire(event)}\n`));
    response.end();
  }
}
