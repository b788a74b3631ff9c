import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, nearest, type TaskOptions } from "@reverie/base";
import { resolveModelPath } from "@reverie/checkpoint/node";

/** What holds `checkpoints`: this package once it is installed, and in a clone the repository. */
const HOMES = ["..", "../../../.."].map((path) => fileURLToPath(new URL(path, import.meta.url)));

function bundledFolder(name: string): string | undefined {
  const home = HOMES.find((folder) => existsSync(join(folder, "checkpoints")));
  return home && existsSync(join(home, name)) ? join(home, name) : undefined;
}

/** The names of the bundled models, each as `checkpoints/NAME`. */
export function bundledModels(): string[] {
  const folder = bundledFolder("checkpoints");
  const entries = folder ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => `checkpoints/${name}`);
}

/** The local path of a model. What is in the working directory wins over a published or bundled model of that name. */
export async function locateModel(name: string, options: TaskOptions = {}): Promise<string> {
  const path = await resolveModelPath(name, options);
  if (/^https?:\/\//.test(path) || existsSync(path)) return path;
  const bundled = /^(\.[\\/])?checkpoints[\\/]./.test(name) ? bundledFolder(name) : undefined;
  if (bundled) return bundled;
  const { findPublished, PUBLISHED_MODELS } = await import("@reverie/videogpt/node");
  const published = findPublished(name);
  if (published) return published;
  const close = nearest(name, [...PUBLISHED_MODELS.keys(), ...bundledModels()]);
  const remedy = close ? `did you mean "${close}"?` : "name a model's folder, a checkpoint file or hf:owner/name";
  throw new InputError(`${name}: no such file or folder; ${remedy}`);
}
