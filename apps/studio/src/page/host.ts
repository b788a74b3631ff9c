// Every request that the page makes. All addresses are relative, so that it works under any subpath.
import type { TaskOptions } from "@reverie/base";
import { formatBytes } from "@reverie/base/units";
import { follow, type Model, openModel } from "@reverie/player";
import type { Call, Engine, Event } from "@reverie/player/engine";
import type { RunProgress } from "@reverie/train/node";
import {
  CATALOG_FILE,
  CATALOG_VERSION,
  type Catalog,
  type Clip,
  type Entry,
  fromWire,
  toWire,
  type Upload,
} from "../api.js";

async function request(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch((error: unknown) => {
    init.signal?.throwIfAborted();
    throw new Error("The server does not answer. If you stopped it, start it again.", { cause: error });
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new Error(error ?? `${path}: the server answered ${response.status}; check that the whole folder is there`);
}

const getJson = async <T>(path: string, init: RequestInit = {}): Promise<T> =>
  fromWire(await (await request(path, init)).text());

export async function fetchCatalog(): Promise<Catalog> {
  const catalog = await getJson<Catalog>(CATALOG_FILE, { cache: "no-cache" });
  if (catalog.formatVersion === CATALOG_VERSION) return catalog;
  throw new Error(`${CATALOG_FILE} is from another release than this page; reload, or export the model again`);
}

export const fileUrl = ({ id }: Entry, path = ""): string =>
  `${id}/${path}`.split("/").map(encodeURIComponent).join("/");

export const fetchRun = ({ id }: Entry, signal: AbortSignal): Promise<RunProgress> =>
  getJson(`api/run?${new URLSearchParams({ id })}`, { signal });

export const fetchExportedClip = (index: number, signal: AbortSignal): Promise<Clip> =>
  getJson(`clips/${index}.json`, { signal });

export function fetchClip(query: Record<string, string | number | undefined>, signal: AbortSignal): Promise<Clip> {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return getJson(`api/clip?${new URLSearchParams(given)}`, { signal });
}

export async function upload(file: File, { uploadBytes = 0 }: Catalog, signal: AbortSignal): Promise<Upload> {
  // A browser shows no answer to an upload that the server cuts short.
  if (file.size > uploadBytes) {
    throw new Error(`${file.name}: over the limit of ${formatBytes(uploadBytes)}; cut it, or raise --upload-mb`);
  }
  return getJson(`api/upload?${new URLSearchParams({ name: file.name })}`, { method: "POST", body: file, signal });
}

async function* serverEvents(call: Call, signal?: AbortSignal): AsyncGenerator<Event> {
  const response = await request("api/engine", { method: "POST", body: toWire(call), signal });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield fromWire(line);
  }
}

const serverEngine: Engine = (call, options = {}) => follow(serverEvents(call, options.signal), options);

/** `?device=wasm`, `?device=webgpu` and `?threads=N` in the page's address override the choices. */
export function openEntry(entry: Entry, options: TaskOptions): Promise<Model> {
  if (entry.place === "server") return openModel(entry.id, { ...options, engine: serverEngine });
  const query = new URLSearchParams(location.search);
  const device = (["wasm", "webgpu"] as const).find((name) => name === query.get("device"));
  const threads = Number(/^[1-9]\d?$/.exec(query.get("threads") ?? "")?.[0]) || undefined;
  return openModel(fileUrl(entry), { ...options, device, threads });
}
