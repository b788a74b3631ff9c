import { existsSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { InputError, type Progress } from "@reverie/base";
import { arrowActions, Caddy } from "@reverie/caddy";
import { isModelFolder } from "@reverie/checkpoint";
import type { CommandContext } from "@reverie/command";
import { locateModel } from "@reverie/models/support";
import { runtimeSettings } from "@reverie/tensor";
import { checkRun } from "@reverie/train/node";
import { exportWeb } from "../export.js";
import { interrupted } from "../server/serve.js";
import { type ServerFlags, serveFolder } from "../studio.js";
import { type Lesson, learn } from "./learn.js";

const PAGE_FOLDER = "web";
/** Held back from the minutes, for writing the page. */
const EXPORT_SECONDS = 4;
const DIRECTIONS = ["left", "right", "up", "down"] as const;

export interface PlayOptions extends Omit<Lesson, "out">, ServerFlags {
  readonly out?: string;
  readonly serve: boolean;
}

export interface Played {
  readonly folder: string;
  readonly page?: string;
  readonly report?: string;
  readonly status?: string;
  readonly step?: number;
  /** The action, counted from 1, that each arrow key goes to. */
  readonly keys: ReturnType<typeof arrowActions>;
}

/** The model folder that the paths name, if they name one and not footage. */
async function modelAmong([path, ...others]: readonly string[]): Promise<string | undefined> {
  if (others.length > 0) return undefined;
  const location = existsSync(path) || !/^(hf:|(\.[\\/])?checkpoints[\\/])/.test(path) ? path : await locateModel(path);
  return (await isModelFolder(location).catch(() => existsSync(join(location, "model.safetensors"))))
    ? location
    : undefined;
}

function defaultFolder([path]: readonly string[]): string {
  return join("runs", basename(resolve(path), extname(path)).replaceAll(":", "-") || "play");
}

async function keysOf(folder: string, { onNote }: CommandContext): Promise<Played["keys"]> {
  const keys = arrowActions((await Caddy.load(folder)).motions);
  const missing = DIRECTIONS.filter((direction) => !keys[direction]);
  if (missing.length > 0) {
    onNote(`no action moves ${missing.join(" or ")}; the number keys reach every action that was found`);
  }
  return keys;
}

async function reopen(folder: string, options: PlayOptions, context: CommandContext): Promise<Played> {
  if (options.out !== undefined)
    throw new InputError(`--out: ${folder} is trained already; to copy its page, use export`);
  const keys = await keysOf(folder, context);
  const out = join(folder, PAGE_FOLDER);
  if (!options.serve) return { folder, keys, page: (await exportWeb(folder, { ...context, out })).page };
  const serving = await serveFolder(folder, "play", { ...options, ...context });
  context.onNote(`play at ${serving.url} (Ctrl-C stops it)`);
  await interrupted(context.signal);
  await serving.close();
  return { folder, keys };
}

/** Learns a playable model from footage and serves it meanwhile, or serves one that was learned before. */
export async function runPlay(options: PlayOptions, context: CommandContext): Promise<Played> {
  const trained = await modelAmong(options.paths);
  if (trained) return reopen(trained, options, context);

  const { out = defaultFolder(options.paths), serve, host, port, uploadMb, pageMb, ...rest } = options;
  const lesson = { ...rest, out, startedAt: rest.startedAt - 1000 * EXPORT_SECONDS };
  await checkRun(lesson);
  // It listens first, so that a busy port is known before any work; the address waits until the footage has passed.
  const serving = serve ? await serveFolder(out, "play", { ...options, ...context }) : undefined;
  let address = serving?.url;
  const onProgress = (progress: Progress): void => {
    if (address && progress.task === "training") {
      context.onNote(`play at ${address} while it learns`);
      address = undefined;
    }
    context.onProgress(progress);
  };
  try {
    // Threads that share a core with the browser wait for each other, and are slower than fewer would be.
    const threads = Math.max(1, runtimeSettings().threads - (serve ? 1 : 0));
    const learned = await learn(lesson, threads, { ...context, onProgress });
    if (learned.status === "interrupted") context.onNote("saved; to go on, repeat this command with --resume");
    const keys = await keysOf(out, context);
    const { page } = await exportWeb(out, { out: join(out, PAGE_FOLDER), onNote: context.onNote });
    if (serving && !context.signal.aborted) {
      context.onNote(`it has finished learning, and ${join(out, PAGE_FOLDER)} is a page to share`);
      context.onNote(`play at ${serving.url} (Ctrl-C stops it)`);
      await interrupted(context.signal);
    }
    return { ...learned, folder: out, page, keys };
  } finally {
    await serving?.close();
  }
}
