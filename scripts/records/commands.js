// The command line, read from the schemas that it is built on.
import { reverie } from "../../apps/reverie/dist/commands.js";
import { COMMON_FIELDS, fieldsOf } from "../../packages/wiring/command/dist/fields.js";
import { dashed } from "../../packages/wiring/command/dist/text.js";
import { REQUIRED } from "./compare.js";

/** Every group and command, each with the words that name it. */
export async function listCommands(entry = reverie, path = "reverie") {
  const target = "load" in entry ? await entry.load() : entry;
  if (!("commands" in target)) return [{ path, target, fields: fieldsOf(target) }];
  const inside = Object.entries(target.commands).map(([name, inner]) => listCommands(inner, `${path} ${name}`));
  return [{ path, target }, ...(await Promise.all(inside)).flat()];
}

function limitsOf(schema = {}) {
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum } = schema.items ?? schema;
  return Object.entries({ "at least": minimum, above: exclusiveMinimum, "at most": maximum, below: exclusiveMaximum })
    .filter(([, limit]) => Math.abs(limit) < Number.MAX_SAFE_INTEGER)
    .map(([words, limit]) => `${words} ${limit}`);
}

function fieldFacts(path, field, schema, position = -1) {
  const name = `${path} ${field.label}`;
  const traits = [
    [...new Set(field.types)].join(" or "),
    position >= 0 && `argument ${position + 1}`,
    ...limitsOf(schema),
    field.repeats && "repeats",
    field.default !== undefined && `default ${JSON.stringify(field.default)}`,
    field.required && REQUIRED,
  ];
  const choices = (field.choices ?? []).map((choice) => [`${name} ${choice}`, "choice"]);
  return [[name, traits.filter(Boolean).join(", ")], ...choices];
}

function aliasText(alias) {
  const { to, set, takes = "value" } = typeof alias === "string" ? { to: alias } : alias;
  return `${to ? `alias of ${to}` : set ? `sets ${set}` : "ignored"}, takes ${takes}`;
}

/** Each command, flag, choice and alias. Help texts are no part of it. */
export function flagFacts(commands) {
  const facts = commands.flatMap(({ path, target, fields }) => {
    if (!fields) return [[path, "group"]];
    const { properties } = target.options.toJSONSchema({ io: "input", unrepresentable: "any" });
    return [
      [path, "command"],
      ...Object.entries(target.aliases).map(([name, alias]) => [`${path} ${dashed(name)}`, aliasText(alias)]),
      ...fields.flatMap((field) =>
        fieldFacts(path, field, properties[field.name], target.positionals.indexOf(field.name)),
      ),
    ];
  });
  return new Map([...facts, ...COMMON_FIELDS.flatMap((field) => fieldFacts("reverie", field))]);
}
