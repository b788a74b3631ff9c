// A real browser and a plain file host, for the page's measurements and its tests.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join, normalize } from "node:path";
import { InputError } from "@reverie/base";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
/** WebGPU in software, through the Vulkan driver that Chromium ships. */
const SOFTWARE_GPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--disable-gpu-compositing"];
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** `CHROMIUM_PATH`, or else the first one on `PATH`. */
export function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return process.env.CHROMIUM_PATH || onPath.find((path) => existsSync(path));
}

export function launchChromium({ webgpu = false } = {}): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new InputError("Chromium was not found; install it, or name it in CHROMIUM_PATH");
  return chromium.launch({ executablePath, args: [...OFFLINE, ...(webgpu ? SOFTWARE_GPU : ["--disable-gpu"])] });
}

export interface FileHost {
  readonly url: string;
  /** The file of each request that found one. */
  readonly served: readonly string[];
  close(): void;
}

export interface HostOptions {
  readonly subpath?: string;
  /** Sends the two headers that let a page use threads. */
  readonly isolated?: boolean;
  /** False for an old host, which lacks the type of .wasm files. */
  readonly knowsWasm?: boolean;
}

/** Serves a folder, by default under a subpath and with no header but the type. */
export async function hostFiles(folder: string, options: HostOptions = {}): Promise<FileHost> {
  const { subpath = "/some/where/", isolated = false, knowsWasm = true } = options;
  const served: string[] = [];
  const server = createServer(async ({ url = "" }, response) => {
    const path = normalize(url.replace(/\?.*/, "").replace(/\/$/, "/index.html"));
    const file = join(folder, path.slice(subpath.length));
    const contents = path.startsWith(subpath) ? await readFile(file).catch(() => undefined) : undefined;
    if (!contents) return void response.writeHead(404).end();
    served.push(file);
    const type = (knowsWasm || extname(file) !== ".wasm") && TYPES[extname(file)];
    response.writeHead(200, { "content-type": type || "application/octet-stream", ...(isolated && ISOLATION) });
    response.end(contents);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = server.address();
  const port = typeof address === "object" && address?.port;
  return { url: `http://127.0.0.1:${port}${subpath}`, served, close: () => server.close().closeAllConnections() };
}
