import { InputError, nearest, suggest } from "@reverie/base/errors";
import type { Command, Group } from "./command.js";
import { COMMON_FIELDS, isSwitch } from "./fields.js";

export interface Resolved {
  readonly target: Command | Group;
  /** The words that name it, such as "reverie data info". */
  readonly path: string;
  /** All the other words. */
  readonly args: readonly string[];
}

const TAKE_VALUES = COMMON_FIELDS.filter((field) => !isSwitch(field)).map(({ label }) => label);
const GROUP_FLAGS = [...COMMON_FIELDS.map(({ label }) => label), "--help", "-h", "--version"];

/** A word that is no misspelling may be a verb whose group was left out, as in `reverie train`. */
async function remedyFor(word: string, { commands }: Group, path: string): Promise<string> {
  const names = Object.keys(commands);
  const owners: string[] = [];
  for (const [name, entry] of nearest(word, names) ? [] : Object.entries(commands)) {
    const inner = "load" in entry ? await entry.load().catch(() => undefined) : entry;
    if (inner && "commands" in inner && Object.hasOwn(inner.commands, word)) owners.push(name);
  }
  if (owners.length === 0) return suggest(word, names);
  const others = owners.length > 1 ? `, or put one of these before it: ${owners.slice(1).join(", ")}` : "";
  return `write "${path} ${owners[0]} ${word}"${others}`;
}

/** Follows the words down the groups, loading only those on the way. Flags of every command may come first. */
export async function resolve(target: Command | Group, path: string, args: readonly string[]): Promise<Resolved> {
  if (!("commands" in target)) return { target, path, args };
  const index = args.findIndex(
    (word, i) => !GROUP_FLAGS.includes(word.split("=")[0]) && !TAKE_VALUES.includes(args[i - 1]),
  );
  if (index < 0) return { target, path, args };

  const word = args[index];
  const rest = args.toSpliced(index, 1);
  if (word === "help") return resolve(target, path, ["--help", ...rest]);
  if (!Object.hasOwn(target.commands, word)) {
    const problem = word.startsWith("-")
      ? `unknown flag ${word} before a command; ${suggest(word, GROUP_FLAGS)}`
      : `unknown command "${word}"; ${await remedyFor(word, target, path)}`;
    throw new InputError(`${path}: ${problem}`);
  }
  const entry = target.commands[word];
  return resolve("load" in entry ? await entry.load() : entry, `${path} ${word}`, rest);
}
