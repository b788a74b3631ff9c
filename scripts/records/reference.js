// docs/reference.md, worded as --help is.
import { COMMON_FIELDS } from "../../packages/wiring/command/dist/fields.js";
import { aliasRows, describe, term, usageOf } from "../../packages/wiring/command/dist/help.js";

/** A flag that reads the same in this many commands is described once. */
const SHARED_FROM = 5;

const INTRODUCTION = `# Command reference

Every command and flag, generated from their schemas by \`npm run records\`. [The command line](cli.md) explains how they
work together, and \`reverie COMMAND --help\` prints the same in a terminal.`;

const code = (text) => `\`${text}\``;
const plain = (text) => text.replaceAll(/[<*_]/g, "\\$&");
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
const table = (heads, rows) => rows.length > 0 && [row(heads), row(heads.map(() => "---")), ...rows].join("\n");
const isFlag = ({ label }) => label.startsWith("-");
const fieldRow = (field) => row([code(isFlag(field) ? term(field) : field.label), plain(describe(field))]);
const link = (text, heading) => `[${text}](#${heading.toLowerCase().replaceAll(" ", "-")})`;

/** For each flag that is common enough, its most common row. */
function sharedRows(commands) {
  const uses = new Map();
  for (const field of commands.flatMap(({ fields = [] }) => fields.filter(isFlag))) {
    uses.set(fieldRow(field), { label: field.label, count: (uses.get(fieldRow(field))?.count ?? 0) + 1 });
  }
  const common = [...uses].filter(([, { count }]) => count >= SHARED_FROM).sort(([, a], [, b]) => a.count - b.count);
  return [...new Map(common.map(([text, { label }]) => [label, text])).values()].sort();
}

function section({ path, target, fields }, shared) {
  const head = [`${"#".repeat(path.split(" ").length)} ${path}`, `${plain(target.summary)}.`];
  if (!fields) return head;
  const isShared = (field) => shared.includes(fieldRow(field));
  const labels = fields.filter(isShared).map(({ label }) => code(label));
  const aliases = aliasRows(target).map(
    ([flag, meaning]) => `${code(flag)} (${meaning.startsWith("-") ? code(meaning) : "no effect"})`,
  );
  return [
    ...head,
    `Usage: ${code(`${path} ${usageOf(target)}`)}`,
    table(["Option", "Meaning"], fields.filter((field) => !isShared(field)).map(fieldRow)),
    labels.length > 0 && `${link("Shared flags", "Shared flags")}: ${labels.join(", ")}.`,
    aliases.length > 0 && `Also accepted: ${aliases.join(", ")}.`,
  ];
}

export function referencePage([{ target: program }, ...commands]) {
  const shared = sharedRows(commands);
  const contents = Object.entries(program.commands).map(([name, { summary }]) =>
    row([link(code(name), `reverie ${name}`), plain(summary)]),
  );
  const parts = [
    INTRODUCTION,
    table(["Command", "Does"], contents),
    "## Flags of every command",
    table(["Flag", "Meaning"], COMMON_FIELDS.map(fieldRow)),
    "## Shared flags",
    "A command that takes one of these lists it by name.",
    table(["Flag", "Meaning"], shared),
    ...commands.flatMap((command) => section(command, shared)),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
