import { existsSync } from "node:fs";
import { InputError, nearest } from "@reverie/base/errors";
import { CommanderError, Option, Command as Parser } from "commander";
import type { Alias, Command } from "./command.js";
import { COMMON_FIELDS, type Field, fieldsOf, isSwitch, readValue } from "./fields.js";
import { dashed, kebabCase } from "./text.js";

/** One way to give an option: its own flag, its negation or an alias. */
interface Flag {
  readonly name: string;
  readonly takes: "value" | "list" | "nothing";
  /** Absent for a flag that is accepted and has no effect. */
  readonly field?: Field;
  /** The words for `field` from those that followed the flag. */
  readonly words: (given: readonly string[]) => readonly string[];
  readonly note?: string;
}

export interface Parsed {
  /** By field name, those of every command included. Typed, but not yet checked against the schema. */
  readonly values: Record<string, unknown>;
  readonly notes: readonly string[];
}

function fieldNamed(fields: readonly Field[], name: string): Field {
  const field = fields.find((candidate) => candidate.name === name);
  if (!field) throw new Error(`the command has no option "${name}"`);
  return field;
}

function ownFlags(field: Field, name = kebabCase(field.name)): Flag[] {
  if (!isSwitch(field)) return [{ name, field, takes: "value", words: (given) => given }];
  const on: Flag = { name, field, takes: "nothing", words: () => ["true"] };
  return field.name === "json" ? [on] : [on, { ...on, name: `no-${name}`, words: () => ["false"] }];
}

function aliasFlags(name: string, alias: Alias, fields: readonly Field[]): Flag[] {
  if (typeof alias === "string") return ownFlags(fieldNamed(fields, alias), name);
  const { takes = "value", convert } = alias;
  if ("ignored" in alias) {
    return [{ name, takes, words: () => [], note: `${dashed(name)} has no effect: ${alias.ignored}` }];
  }
  const value = (given: readonly string[]): string => convert?.(given) ?? (given.join(",") || "true");
  if ("set" in alias) {
    const setting = (given: readonly string[]): string => (takes === "list" && !convert ? `[${given}]` : value(given));
    return [{ name, takes, field: fieldNamed(fields, "set"), words: (given) => [`${alias.set}=${setting(given)}`] }];
  }
  const field = fieldNamed(fields, alias.to);
  return [{ name, takes, field, words: (given) => (field.repeats && !convert ? given : [value(given)]) }];
}

/** Each flag under its own name, with dashes and with underscores. Our flags come first, and keep their names. */
function spellings(flags: readonly Flag[]): Map<string, Flag> {
  const known = new Map<string, Flag>();
  for (const flag of flags) {
    for (const name of [flag.name, kebabCase(flag.name), kebabCase(flag.name).replaceAll("-", "_")]) {
      if (!known.has(name)) known.set(name, flag);
    }
  }
  return known;
}

interface Use {
  readonly flag: Flag;
  readonly given: string[];
}

/** Sorts the words into uses of flags, in order, and the rest. */
function scan(args: readonly string[], known: ReadonlyMap<string, Flag>): { uses: Use[]; rest: string[] } {
  const uses: Use[] = [];
  const parser = new Parser().exitOverride().configureOutput({ outputError: () => undefined });
  for (const [name, flag] of known) {
    const option = new Option(dashed(name) + { value: " <value>", list: " <value...>", nothing: "" }[flag.takes]);
    parser.addOption(option).on(`option:${option.name()}`, (value?: string) => {
      // Commander would take the next flag for a forgotten value.
      if (value?.startsWith("--") && known.has(value.slice(2))) throw new InputError(`${dashed(name)} needs a value`);
      const last = uses.at(-1);
      const given = value === undefined ? [] : [value];
      if (flag.takes === "list" && last?.flag === flag) last.given.push(...given);
      else uses.push({ flag, given });
    });
  }
  try {
    const { operands, unknown } = parser.parseOptions([...args]);
    return { uses, rest: [...operands, ...unknown.map((word) => asOperand(word, known))] };
  } catch (error) {
    // The one thing that commander refuses here is a last flag without its value.
    throw error instanceof CommanderError ? new InputError(`${args.at(-1)} needs a value`) : error;
  }
}

/** A word with a leading dash that is no flag is a path, if there is such a file. */
function asOperand(word: string, known: ReadonlyMap<string, Flag>): string {
  if (!/^-[^\d]/.test(word) || existsSync(word)) return word;
  const [flag] = word.split("=");
  const name = flag.replace(/^-+/, "");
  if (flag !== word && known.get(name)?.takes === "nothing") throw new InputError(`${flag} takes no value`);
  const close = nearest(name, [...known.keys(), "help"]);
  const remedy = close ? `did you mean ${dashed(close)}?` : "--help lists the flags";
  throw new InputError(`unknown flag ${flag}; ${remedy}`);
}

/** A word too many has lost its flag, or is the end of a value that was not quoted. */
function strayArgument(word: string, args: readonly string[], missing: readonly string[]): InputError {
  const flags = missing.length > 0 ? ` (${missing.join(" or ")})` : "";
  const remedy = word === args[0] ? `put its flag before it${flags}` : "quote a value that has spaces";
  return new InputError(`unexpected argument "${word}"; ${remedy}, or see --help`);
}

export function parseArguments(command: Command, args: readonly string[]): Parsed {
  const fields = [...fieldsOf(command), ...COMMON_FIELDS];
  const flags = [
    ...fields.filter(({ name }) => !command.positionals.includes(name)).flatMap((field) => ownFlags(field)),
    ...Object.entries(command.aliases).flatMap(([name, alias]) => aliasFlags(name, alias, fields)),
  ];
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const { uses, rest } = scan(args.slice(0, end), spellings(flags));
  const operands = [...rest, ...args.slice(end + 1)];

  const words = new Map<Field, string[]>();
  const add = (field: Field, more: readonly string[]): void => {
    if (more.length > 0) words.set(field, [...(words.get(field) ?? []), ...more]);
  };
  for (const { flag, given } of uses) if (flag.field) add(flag.field, flag.words(given));
  for (const name of command.positionals) {
    const field = fieldNamed(fields, name);
    if (field.repeats || !words.has(field)) add(field, operands.splice(0, field.repeats ? operands.length : 1));
  }
  if (operands.length > 0) {
    const missing = fields.filter((field) => field.required && !words.has(field)).map(({ label }) => label);
    throw strayArgument(operands[0], args, missing);
  }

  const values = [...words].map(([field, texts]) => {
    const all = texts.map((text) => readValue(field, text));
    return [field.name, field.repeats ? all : all.at(-1)];
  });
  return { values: Object.fromEntries(values), notes: uses.flatMap(({ flag }) => flag.note ?? []) };
}
