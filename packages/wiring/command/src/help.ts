import { Option, Command as Parser } from "commander";
import type { Command, Group } from "./command.js";
import { COMMON_FIELDS, type Field, fieldsOf, isNumeric, isSwitch } from "./fields.js";
import { dashed } from "./parse.js";
import { kebabCase } from "./text.js";

function placeholder(field: Field): string {
  return field.placeholder ?? (isNumeric(field) ? "N" : kebabCase(field.name).toUpperCase());
}

export function describe(field: Field): string {
  const fallback = isSwitch(field) ? (field.default ? "on" : "") : String(field.default ?? "");
  const facts = [
    field.choices?.join(", "),
    field.label.startsWith("-") && field.required && "required",
    field.label.startsWith("-") && field.repeats && "repeatable",
    fallback && `default: ${fallback}`,
  ].filter(Boolean);
  return facts.length > 0 ? `${field.description} (${facts.join("; ")})`.trim() : field.description;
}

export function term(field: Field): string {
  if (!isSwitch(field)) return `${field.label} ${placeholder(field)}`;
  return field.default ? field.label.replace("--", "--[no-]") : field.label;
}

/** Commander lays out the page, and shows each flag as `term` spells it. */
function page(path: string, summary: string, fields: readonly Field[]): Parser {
  const parser = new Parser(path).description(summary).helpOption("-h, --help", "Show this help");
  for (const field of fields) {
    parser.addOption(Object.assign(new Option(field.label, describe(field)), { flags: term(field) }));
  }
  return parser;
}

/** Each alias, and what it means. */
export function aliasRows({ aliases }: Command): string[][] {
  return Object.entries(aliases).map(([name, alias]) => {
    const target = typeof alias === "string" ? { to: alias } : alias;
    if ("ignored" in target) return [dashed(name), `No effect: ${target.ignored}`];
    return [dashed(name), "set" in target ? `--set ${target.set}=…` : `--${kebabCase(target.to)}`];
  });
}

function aliasHelp(command: Command): string {
  const lines = aliasRows(command);
  const width = Math.max(...lines.map(([flag]) => flag.length));
  const listed = lines.map(([flag, meaning]) => `  ${flag.padEnd(width)}  ${meaning}\n`).join("");
  return listed && `\nAlso accepted:\n${listed}`;
}

function sortedFields(command: Command): { flags: Field[]; positionals: Field[] } {
  const fields = fieldsOf(command);
  return {
    flags: fields.filter(({ name }) => !command.positionals.includes(name)),
    positionals: command.positionals.flatMap((name) => fields.filter((field) => field.name === name)),
  };
}

/** What follows the command's name. */
export function usageOf(command: Command): string {
  const { flags, positionals } = sortedFields(command);
  return [
    ...positionals.map(({ label, repeats, required }) => {
      const word = repeats ? `${label}…` : label;
      return required ? word : `[${word}]`;
    }),
    ...flags.filter(({ required }) => required).map(term),
    "[options]",
  ].join(" ");
}

export function commandHelp(path: string, command: Command): string {
  const { flags, positionals } = sortedFields(command);
  const parser = page(path, command.summary, [...flags, ...COMMON_FIELDS]);
  for (const field of positionals) parser.argument(field.label, describe(field));
  return parser.usage(usageOf(command)).helpInformation() + aliasHelp(command);
}

export function groupHelp(path: string, { summary, commands }: Group): string {
  const parser = page(path, summary, COMMON_FIELDS).usage("COMMAND [options]").helpCommand(false);
  parser.option("--version", "Show the version");
  for (const [name, entry] of Object.entries(commands)) parser.command(name).description(entry.summary);
  return `${parser.helpInformation()}\n"${path} COMMAND --help" describes a command.\n`;
}
