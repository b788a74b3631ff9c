// A tokenizer that is the user's own module. A model folder never decides what code runs: it holds only the module's
// hash, and that leads to a file only if this user has named the same file, unchanged, on this machine before.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { register } from "node:module";
import { basename, extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf, parseSettings } from "@reverie/base";
import { cacheFolder, errorCode, fileError, writeContents } from "@reverie/base/node";
import { type ModelFolder, saveModelFolder } from "@reverie/checkpoint";
import { assertTokenizer, type Tokenizer } from "@reverie/contracts";
import { z } from "zod";

export const OWN_KIND = "module";

const Saved = z.object({ file: z.string(), sha256: z.string().regex(/^[\da-f]{64}$/), identity: z.string() });

export const isModulePath = (path: string): boolean => /\.[cm]?[jt]s$/i.test(path);

const hashOf = (source: Uint8Array): string => createHash("sha256").update(source).digest("hex");
const recordOf = (sha256: string): string => cacheFolder("modules", sha256);

let sharesPackages = false;

async function runModule(path: string): Promise<unknown> {
  if (!sharesPackages) register("./module-hooks.js", import.meta.url);
  sharesPackages = true;
  try {
    const { default: exported } = await import(pathToFileURL(resolve(path)).href);
    return typeof exported === "function" ? await exported() : exported;
  } catch (error) {
    const isTypeScript = errorCode(error) === "ERR_UNKNOWN_FILE_EXTENSION";
    const cause = isTypeScript
      ? "this Node cannot run TypeScript; compile it, and name the .js file"
      : messageOf(error);
    throw new InputError(`${path}: ${cause}`, { cause: error });
  }
}

/** Runs a module that the user has named. Its default export is a tokenizer, or a function that gives one. */
export async function importTokenizer(path: string): Promise<Tokenizer> {
  const source = await readFile(path).catch((error: unknown) => Promise.reject(fileError(path, error)));
  const tokenizer = await runModule(path);
  assertTokenizer(tokenizer, `${path}'s default export`);
  const sha256 = hashOf(source);
  await writeContents(recordOf(sha256), resolve(path));
  return {
    spec: tokenizer.spec,
    preprocessing: tokenizer.preprocessing,
    identity: tokenizer.identity.bind(tokenizer),
    encode: tokenizer.encode?.bind(tokenizer),
    decode: tokenizer.decode?.bind(tokenizer),
    encodeLatents: tokenizer.encodeLatents?.bind(tokenizer),
    decodeLatents: tokenizer.decodeLatents?.bind(tokenizer),
    vectors: tokenizer.vectors?.bind(tokenizer),
    dispose: tokenizer.dispose?.bind(tokenizer),
    async save(folder) {
      const settings = { file: basename(path), sha256, identity: await tokenizer.identity() };
      await writeContents(join(folder, `source${extname(path)}`), source);
      await saveModelFolder(folder, { kind: OWN_KIND, settings }, new Map());
    },
  };
}

/** The module that a model was saved with, if the user has run it before. */
export async function reopenTokenizer({ location, config, settingsSource }: ModelFolder): Promise<Tokenizer> {
  const { file, sha256 } = parseSettings(Saved, config.settings, settingsSource);
  const path = await readFile(recordOf(sha256), "utf8").catch(() => undefined);
  const source = path ? await readFile(path).catch(() => undefined) : undefined;
  if (path && source && hashOf(source) === sha256) return importTokenizer(path);
  throw new InputError(
    `${location}: the tokenizer is the program ${file}, and code is never run from a model's folder unasked; ` +
      "if you trust it, give your copy of it, or the one in that folder, as --tokenizer",
  );
}
