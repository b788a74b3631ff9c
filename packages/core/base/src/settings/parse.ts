import { z } from "zod";
import { InputError, suggest } from "../errors.js";
import { type FieldPath, isRecord, placeOf, type SettingsSource, valueAt } from "./layers.js";

const MAX_LISTED = 10;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a group of settings",
  record: "a group of settings",
};

/** YAML 1.1 reads these as booleans and YAML 1.2 as text, so the schema decides. */
const BOOLEAN_WORDS = new Map(Object.entries({ yes: true, on: true, no: false, off: false }));

interface Problem {
  readonly path: FieldPath;
  readonly message: string;
  readonly expected?: string;
}

/** Checks `value` against `schema`. The `InputError` lists each wrong field with its place, cause and remedy. */
export function parseSettings<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: SettingsSource,
): z.output<Schema> {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) => problemsOf(issue, []));
  const respelled = problems.reduce(respellBoolean, value);
  if (!Object.is(respelled, value)) return parseSettings(schema, respelled, source);

  const lines = problems.map(({ path, message }) =>
    [placeOf(source, path), fieldName(path), message].filter(Boolean).join(": "),
  );
  const rest = lines.length > MAX_LISTED ? [`and ${lines.length - MAX_LISTED} more`] : [];
  throw new InputError([...lines.slice(0, MAX_LISTED), ...rest].join("\n"));
}

function fieldName(path: FieldPath): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i ? "." : ""}${String(key)}`)).join("");
}

function respellBoolean(settings: unknown, { path, expected }: Problem): unknown {
  const word = valueAt(settings, path);
  const meaning =
    expected === "boolean" && typeof word === "string" ? BOOLEAN_WORDS.get(word.toLowerCase()) : undefined;
  return meaning === undefined ? settings : replaceAt(settings, path, meaning);
}

function replaceAt(value: unknown, [key, ...rest]: FieldPath, replacement: unknown): unknown {
  if (key === undefined) return replacement;
  const field = replaceAt(valueAt(value, [key]), rest, replacement);
  return Array.isArray(value) ? value.with(Number(key), field) : { ...(isRecord(value) ? value : {}), [key]: field };
}

function problemsOf(issue: z.core.$ZodIssue, parent: FieldPath): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys") {
    const messages = issue.message.split("\n");
    return issue.keys.map((key, i) => ({ path: [...path, key], message: messages[i] ?? issue.message }));
  }
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    // The form that was meant is the one that failed on its contents, not on its type.
    const isOtherForm = ({ code, path }: z.core.$ZodIssue): boolean =>
      path.length === 0 && (code === "invalid_type" || code === "invalid_value");
    const meant = issue.errors.find((issues) => !issues.some(isOtherForm));
    if (meant) return meant.flatMap((inner) => problemsOf(inner, path));
  }
  return [{ path, message: issue.message, expected: issue.code === "invalid_type" ? issue.expected : undefined }];
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value === null) return "no value";
  return typeof value === "object" ? "a group of settings" : String(value);
}

function expectation(issue: z.core.$ZodIssue | z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "invalid_type") return TYPE_NAMES[issue.expected] ?? issue.expected;
  if (issue.code === "invalid_value") return issue.values.map(describe).join(" or ");
  if (issue.code === "invalid_union")
    return [...new Set(issue.errors.flat().flatMap((inner) => expectation(inner) ?? []))].join(" or ");
  return undefined;
}

/** Our wording of an issue, or `undefined` for zod's own. Messages written in a schema take precedence over both. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => `unknown setting${remedyForKey(key, issue.inst)}`).join("\n");
  }
  if (issue.code === "invalid_value" && typeof input === "string" && issue.values.length > 1) {
    return `${describe(input)} is not a choice; ${suggest(input, issue.values.map(String))}`;
  }
  if (issue.code === "invalid_union" && typeof issue.discriminator === "string" && Array.isArray(issue.options)) {
    const [given, choices] = [valueAt(input, [issue.discriminator]), issue.options.flatMap((name) => name ?? [])];
    if (given === undefined) return `missing; choose from ${choices.join(", ")}`;
    return `${describe(given)} is not a choice; ${suggest(String(given), choices.map(String))}`;
  }
  if (issue.code === "too_small" || issue.code === "too_big") {
    const bound =
      issue.code === "too_small"
        ? `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`
        : `${issue.inclusive ? "at most" : "less than"} ${issue.maximum}`;
    if (Array.isArray(input)) return `expected a list of ${bound}, got ${describe(input)}`;
    return typeof input === "number" ? `expected ${bound}, got ${input}` : undefined;
  }
  const expected = expectation(issue);
  if (!expected) return undefined;
  return input === undefined ? `missing; give ${expected}` : `expected ${expected}, got ${describe(input)}`;
}

function fieldsOf(schema: unknown): Readonly<Record<string, unknown>> {
  if (schema instanceof z.ZodObject) return schema.shape;
  return schema instanceof z.ZodType && "innerType" in schema.def ? fieldsOf(schema.def.innerType) : {};
}

function remedyForKey(key: string, schema: unknown): string {
  const fields = fieldsOf(schema);
  const names = Object.keys(fields);
  if (names.length === 0) return "; remove it";
  // A right name at the wrong level is as common as a misspelling.
  const group = names.find((name) => Object.hasOwn(fieldsOf(fields[name]), key));
  if (group) return `; did you mean "${group}.${key}"?`;
  return `; ${suggest(key, names)}`;
}
