import { reverie } from "../../apps/reverie/dist/commands.js";
import { validate } from "../../packages/wiring/command/dist/fields.js";
import { parseArguments } from "../../packages/wiring/command/dist/parse.js";
import { resolve } from "../../packages/wiring/command/dist/resolve.js";
import { bins } from "./bins.js";

/** `reverie-vae train` is `reverie vae train`. */
function asReverie([bin, ...args]: readonly string[]): string[] {
  if (!bins.has(bin)) throw new Error(`no app installs ${bin}`);
  return [...bin.split("-").slice(1), ...args];
}

/** Fails as the command would before it did any work. */
export async function parse(words: readonly string[]): Promise<void> {
  const { target, path, args } = await resolve(reverie, "reverie", asReverie(words));
  if (args.includes("--help") || args.includes("--version")) return;
  if ("commands" in target) throw new Error(`${path} needs a command`);
  const { json, threads, device, half, backend, ...own } = parseArguments(target, args).values;
  validate(target, own);
}

/** A command in a sentence may be partial and have placeholders, but its verbs and flags must exist. */
export async function parseMention(mention: string): Promise<void> {
  const words = asReverie(mention.split(/\s+/));
  const end = words.findIndex((word) => !/^[a-z][\w-]*$/.test(word));
  const { target } = await resolve(reverie, "reverie", end < 0 ? words : words.slice(0, end));
  if ("commands" in target) return;
  for (const flag of words.filter((word) => /^--\w/.test(word) && word !== "--help")) {
    try {
      parseArguments(target, [flag]);
    } catch (error) {
      if (!/needs a value/.test(error.message)) throw error;
    }
  }
}

/** Whether a sentence gives a command to run, and does not just name one, as `reverie export --format web` does. */
export async function isWhole(mention: string): Promise<boolean> {
  if (!mention.startsWith("reverie")) return true;
  if (/[[…]|COMMAND/.test(mention)) return false;
  return parse(mention.split(" ")).then(
    () => true,
    (error) => !/is required|needs a command/.test(error.message),
  );
}
