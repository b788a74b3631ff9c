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
const SOFTWARE_GPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];
/** Only the types that every host knows, so not those of .wasm or .mjs. */
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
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
  /** The files that have been asked for and found. */
  readonly served: Set<string>;
  close(): void;
}

/** Serves a folder under a subpath, with no headers but the type and those given. */
export async function hostFiles(folder: string, subpath = "/some/where/", headers = {}): Promise<FileHost> {
  const served = new Set<string>();
  const server = createServer(async ({ url = "" }, response) => {
    const path = normalize(url.replace(/\?.*/, "").replace(/\/$/, "/index.html"));
    const file = join(folder, path.slice(subpath.length));
    const contents = path.startsWith(subpath) ? await readFile(file).catch(() => undefined) : undefined;
    if (!contents) return void response.writeHead(404).end();
    served.add(file);
    response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream", ...headers });
    response.end(contents);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = server.address();
  const port = typeof address === "object" && address?.port;
  return { url: `http://127.0.0.1:${port}${subpath}`, served, close: () => server.close().closeAllConnections() };
}
