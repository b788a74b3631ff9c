import { readdir, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError } from "@reverie/base";
import { writeTogether } from "@reverie/base/node";
import { blame } from "../files.js";

/** What we write at the top of a folder. */
const OURS = /^((train|val|test)(\.txt)?|\d{5,}(\.png)?|\.DS_Store)$/;

export interface Output {
  readonly path: string;
  readonly kind: "file" | "folder";
  readonly force?: boolean;
  /** Never replaced, even when forced. */
  readonly inputs?: readonly string[];
}

/** The name of a clip's folder or a frame's file. */
export function numbered(index: number): string {
  return String(index).padStart(5, "0");
}

/**
 * Has `write` make a dataset under a hidden name, with a scratch folder beside it, and only then replaces `path`.
 * Both are removed after a failure, and after a kill by the next write to that folder.
 */
export function writeOutput<T>(output: Output, write: (temporary: string, scratch: string) => Promise<T>): Promise<T> {
  const path = resolve(output.path);
  const make = async (draft: string, scratch: string): Promise<T> => {
    await requireVacant(output);
    const result = await write(join(draft, basename(path)), scratch);
    await requireVacant(output);
    return result;
  };
  return writeTogether(output.path, make, dirname(path));
}

/** Refuses what must not be replaced. */
async function requireVacant({ path, kind, force, inputs = [] }: Output): Promise<void> {
  const entry = await stat(path).catch(() => undefined);
  if (!entry) return;
  const input = inputs.find((one) => isWithin(one, path));
  if (input) throw new InputError(`${path}: writing there would replace the input ${input}; choose another path`);
  if (entry.isDirectory() !== (kind === "folder")) {
    throw new InputError(`${path}: is in the way of the ${kind} to be written; choose another path`);
  }
  const names = kind === "folder" ? await readdir(path).catch(blame(path)) : undefined;
  // Even when forced, a folder that holds anything else is left alone: it may be someone's home.
  const stranger = names?.find((name) => !OURS.test(name));
  if (stranger) throw new InputError(`${path}: holds "${stranger}", which is no part of a dataset; name a new folder`);
  if (names?.length !== 0 && !force)
    throw new InputError(`${path}: already holds a dataset; add --force to replace it`);
}

function isWithin(path: string, folder: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}
