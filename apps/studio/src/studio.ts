import { stat } from "node:fs/promises";
import { InputError } from "@reverie/base";
import { fileError } from "@reverie/base/node";
import type { CommandContext } from "@reverie/command";
import { interrupted, type Serving, serve } from "./server/serve.js";

const MB = 1e6;
const DEFAULT_FOLDER = "runs";

export interface ServerFlags {
  readonly host: string;
  readonly port?: number;
  readonly uploadMb: number;
  readonly pageMb: number;
}

export function serveFolder(
  folder: string,
  mode: "studio" | "play",
  { uploadMb, pageMb, ...options }: ServerFlags & CommandContext,
): Promise<Serving> {
  const limits = { uploadBytes: uploadMb * MB, pageBytes: pageMb * MB };
  return serve({ ...options, ...limits, folder, mode, title: "Reverie", bundled: mode === "studio" });
}

/** Serves the studio until the signal aborts. */
export async function runStudio(options: ServerFlags & CommandContext & { readonly dir?: string }): Promise<void> {
  const { dir, signal, onNote } = options;
  // The default folder may come into being later, with the first run.
  if (dir !== undefined) {
    const found = await stat(dir).catch((error: unknown) => Promise.reject(fileError(dir, error)));
    if (!found.isDirectory()) throw new InputError(`${dir}: not a folder; name the folder that holds your runs`);
  }
  const serving = await serveFolder(dir ?? DEFAULT_FOLDER, "studio", options);
  onNote(`the studio is at ${serving.url} (Ctrl-C stops it)`);
  await interrupted(signal);
  await serving.close();
}
