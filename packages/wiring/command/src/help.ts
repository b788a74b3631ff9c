import type { Command, Group } from "./command.js";
import { COMMON_FIELDS, type Field, fieldsOf, isNumeric, isSwitch } from "./fields.js";
import { dashed, kebabCase, wrap } from "./text.js";

const USUAL_COLUMNS = 80;
/** With less room than this beside the names, descriptions are not wrapped. */
const FEWEST_COLUMNS = 40;
const HELP_ROW = ["-h, --help", "Show this help"];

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

const rowsOf = (fields: readonly Field[]): string[][] => fields.map((field) => [term(field), describe(field)]);

/** Laid out here, since loading commander for it would add a tenth to the time of a page. */
function page(usage: string, summary: string, sections: Readonly<Record<string, readonly string[][]>>): string {
  const columns = (process.stdout.isTTY && process.stdout.columns) || USUAL_COLUMNS;
  const indent = 4 + Math.max(...Object.values(sections).flatMap((rows) => rows.map(([name]) => name.length)));
  const room = columns - indent < FEWEST_COLUMNS ? Infinity : columns - indent;
  const line = ([name, text]: string[]): string =>
    (`  ${name}`.padEnd(indent) + wrap(text, room).join("\n".padEnd(1 + indent))).trimEnd();
  const lists = Object.entries(sections).flatMap(([title, rows]) =>
    rows.length > 0 ? [`${title}:`, ...rows.map(line)].join("\n") : [],
  );
  return `${[`Usage: ${usage}`, wrap(summary, columns).join("\n"), ...lists].join("\n\n")}\n`;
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
  const sections = {
    Arguments: positionals.map((field) => [field.label, describe(field)]),
    Options: [...rowsOf([...flags, ...COMMON_FIELDS]), HELP_ROW],
  };
  return page(`${path} ${usageOf(command)}`, command.summary, sections) + aliasHelp(command);
}

export function groupHelp(path: string, { summary, commands }: Group): string {
  const sections = {
    Options: [...rowsOf(COMMON_FIELDS), ["--version", "Show the version"], HELP_ROW],
    Commands: Object.entries(commands).map(([name, entry]) => [name, entry.summary]),
  };
  return `${page(`${path} COMMAND [options]`, summary, sections)}\n"${path} COMMAND --help" describes a command.\n`;
}
