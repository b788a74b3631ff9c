import { InputError, suggest } from "@reverie/base/errors";
import type { z } from "zod";
import type { Command } from "./command.js";
import { kebabCase } from "./text.js";

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** What the command line needs to know of one option. */
export interface Field {
  readonly name: string;
  /** As users see it: "--top-k", or "PATH" for a positional. */
  readonly label: string;
  readonly description: string;
  /** The JSON types that one value may have. */
  readonly types: readonly string[];
  readonly choices?: readonly string[];
  /** What stands for the value in help, from the schema's `.meta({ placeholder })`. */
  readonly placeholder?: string;
  readonly repeats?: boolean;
  readonly required?: boolean;
  readonly default?: unknown;
}

export const COMMON_FIELDS: readonly Field[] = [
  { name: "json", label: "--json", types: ["boolean"], description: "Print the result as one JSON value" },
  {
    name: "threads",
    label: "--threads",
    types: ["integer"],
    description: "CPU threads (default: the cores available)",
  },
  {
    name: "device",
    label: "--device",
    types: ["string"],
    default: "auto",
    placeholder: "NAME",
    description: "Where models run: auto, cpu, cuda, cuda:N or webgpu",
  },
  { name: "half", label: "--half", types: ["boolean"], description: "Compute layers in half precision, on a GPU" },
  {
    name: "backend",
    label: "--backend",
    types: ["string"],
    choices: ["onnx", "tfjs"],
    default: "onnx",
    description: "The library that runs models",
  },
];

export function isSwitch(field: Field): boolean {
  return field.types.length === 1 && field.types[0] === "boolean";
}

export function isNumeric(field: Field): boolean {
  return field.types.some((type) => type === "number" || type === "integer");
}

function isSchema(value: unknown): value is JsonSchema {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function alternatives(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(alternatives) ?? [schema];
}

const knownFields = new WeakMap<Command, readonly Field[]>();

/** The command's own options. */
export function fieldsOf(command: Command): readonly Field[] {
  const fields = knownFields.get(command) ?? readFields(command);
  knownFields.set(command, fields);
  return fields;
}

/** Through JSON Schema, which sees through wrappers and transforms. */
function readFields({ options, positionals }: Command): Field[] {
  const { properties = {}, required = [] } = options.toJSONSchema({ io: "input", unrepresentable: "any" });
  return Object.entries(properties).map(([name, property]) => {
    if (COMMON_FIELDS.some((common) => common.name === name)) throw new Error(`every command already has --${name}`);
    const schema = isSchema(property) ? property : {};
    const kinds = alternatives(isSchema(schema.items) ? schema.items : schema);
    const choices = kinds.map((kind) => kind.enum ?? (kind.const === undefined ? [] : [kind.const]));
    return {
      name,
      label: positionals.includes(name) ? kebabCase(name).toUpperCase() : `--${kebabCase(name)}`,
      description: schema.description ?? "",
      types: kinds.flatMap((kind) => kind.type ?? "string"),
      choices: choices.every((values) => values.length > 0) ? choices.flat().map(String) : undefined,
      placeholder: typeof schema.placeholder === "string" ? schema.placeholder : undefined,
      repeats: schema.type === "array",
      required: required.includes(name),
      default: schema.default,
    };
  });
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A typed word as the kind of value that its field takes. */
export function readValue(field: Field, text: string): unknown {
  const { label, choices, types } = field;
  if (text === "" && field.required) throw new InputError(`${label} is empty; give it a value`);
  if (choices && !choices.includes(text))
    throw new InputError(`${label} cannot be "${text}"; ${suggest(text, choices)}`);
  if (isNumeric(field) && DECIMAL.test(text.trim())) return Number(text);
  if (types.includes("boolean") && /^(true|false|1|0)$/i.test(text)) return /^(true|1)$/i.test(text);
  if (types.includes("string")) return text;
  throw new InputError(`${label} must be ${isNumeric(field) ? "a number" : "true or false"}, not "${text}"`);
}

function complaint(issue: z.core.$ZodIssue): string {
  if (issue.code === "invalid_type" && issue.expected === "int") return " must be a whole number";
  if (issue.code === "too_small" && issue.origin === "number") {
    return ` must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
  }
  if (issue.code === "too_big" && (issue.origin === "number" || issue.origin === "int")) {
    return ` must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
  }
  return `: ${issue.message}`;
}

/** Checks the values against the command's schema, and words what is wrong in terms of flags. */
export function validate(command: Command, values: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const parsed = command.options.safeParse(values);
  if (parsed.success) return parsed.data;
  const fields = fieldsOf(command);
  const problems = parsed.error.issues.map((issue) => {
    const field = fields.find(({ name }) => name === issue.path[0]);
    if (!field) return issue.message;
    const { name, label, description } = field;
    if (name in values) return `${label}${complaint(issue)} (got ${JSON.stringify(values[name])})`;
    if (!field.required) return `${label}${complaint(issue)}`;
    return `${label} is required${description && `: ${description}`}`;
  });
  throw new InputError([...new Set(problems)].join("\n"));
}
