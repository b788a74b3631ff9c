import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLMap } from "yaml";
import { InputError } from "../errors.js";
import { type FieldPath, isRecord, mergeSettings, type SettingsLayer } from "./layers.js";

export const MAX_SETTINGS_BYTES = 1_000_000;
const MAX_LEVELS = 32;
/** More than a file within the size limit can hold without aliases. */
const MAX_VALUES = 500_000;

/** A value, the offset in the text at which it is named, and the same for its fields. */
interface Located {
  readonly value: unknown;
  readonly offset: number;
  readonly fields?: ReadonlyMap<PropertyKey, Located>;
}

type Refuse = (offset: number, cause: string) => InputError;

/** Reads the contents of a YAML or JSON file. `name` is used in messages. */
export function decodeSettings(bytes: Uint8Array, name: string): SettingsLayer {
  if (bytes.length > MAX_SETTINGS_BYTES) {
    throw new InputError(`${name}: larger than the limit of 1 MB for settings; is it the right file?`);
  }
  const text = tidy(decodeText(bytes));
  if (text.includes("\0")) throw new InputError(`${name}: not a text file; settings are YAML or JSON`);
  const lines = new LineCounter();
  const place = (offset: number): string => `${name}:${lines.linePos(offset).line}`;
  const isJson = /\.json[c5]?$/i.test(name) || /^\s*(\/[/*]|\{\s*")/.test(text);
  const refuse: Refuse = (offset, cause) => new InputError(`${place(offset)}: ${cause}`);
  const root = parse(isJson ? blankComments(text) : text, refuse, lines);

  const value = root.value ?? {};
  if (!isRecord(value)) throw refuse(root.offset, 'expected named settings, such as "key: value" or {"key": value}');
  const source = (path: FieldPath): string => {
    let found = root;
    for (const key of path) {
      const field = found.fields?.get(key);
      if (!field) break;
      found = field;
    }
    return found === root ? name : place(found.offset);
  };
  return { value, source };
}

/** Turns the `a.b=value` strings of `--set` into settings. Values are YAML, so `[2, 4, 4]` is a list. */
export function settingsFromAssignments(assignments: readonly string[]): SettingsLayer {
  const layers = assignments.map((assignment): SettingsLayer => {
    const source = `--set ${assignment}`;
    const refuse: Refuse = (_, cause) => new InputError(`${source}: ${cause}`);
    const [name = "", ...rest] = assignment.split("=");
    const [key = "", ...inner] = name.trim().split(".");
    if (rest.length === 0 || [key, ...inner].includes("")) throw refuse(0, "expected key=value, or group.key=value");
    if (inner.length >= MAX_LEVELS) throw refuse(0, `deeper than the limit of ${MAX_LEVELS} levels`);
    const value = assignedValue(rest.join("=").trim(), refuse);
    return { value: { [key]: inner.reduceRight((field, name) => ({ [name]: field }), value) }, source };
  });
  return mergeSettings(...layers);
}

function assignedValue(text: string, refuse: Refuse): unknown {
  // Other text stays as typed: YAML would cut "take #2" short, and make a group of "note: this".
  return /^([[{"']|[-+]?\.?\w[\w.+-]*$)/.test(text) ? parse(text, refuse).value : text;
}

/** Text as people save it: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Evens out line ends, a DOS end-of-file mark, and the no-break spaces around keys in text copied from a web page. */
function tidy(text: string): string {
  const [content = ""] = text.replace(/\r\n?/g, "\n").split("\u001a", 1);
  return content.replace(/^[ \u00a0-]*(?:"?\w[\w.-]*"?:[ \u00a0]+)?/gm, (start) => start.replaceAll("\u00a0", " "));
}

/** JSON is YAML but for its comments. Blanking them keeps every line where it was. */
function blankComments(json: string): string {
  const stringOrComment = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
  return json.replace(stringOrComment, (match) => (match.startsWith("/") ? match.replace(/./g, " ") : match));
}

function parse(text: string, refuse: Refuse, lineCounter?: LineCounter): Located {
  const document = parseDocument(text, { lineCounter, prettyErrors: false, uniqueKeys: false, schema: "core" });
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION")
    throw refuse(error.pos[0], `deeper than the limit of ${MAX_LEVELS} levels`);
  if (error?.code === "MULTIPLE_DOCS") throw refuse(error.pos[0], "a second document starts here; keep only one");
  if (error) throw refuse(error.pos[0], `not valid YAML or JSON: ${error.message}`);
  return expand(document, refuse);
}

/** Plain data from a document, with aliases and merge keys expanded within the limits. */
function expand(document: Document, refuse: Refuse): Located {
  const anchors = new Map<string, unknown>();
  const targets = new Map<unknown, unknown>();
  let values = 0;

  function convert(node: unknown, level: number): Located {
    if (!isNode(node)) return { value: null, offset: 0 };
    const offset = node.range?.[0] ?? 0;
    if (++values > MAX_VALUES) throw refuse(offset, `aliases expand past the limit of ${MAX_VALUES} values`);
    if (isAlias(node)) {
      // An anchor may be defined again, so an alias keeps the target that it had when first met.
      const target = targets.get(node) ?? anchors.get(node.source);
      if (!target) throw refuse(offset, `*${node.source} has no anchor; put &${node.source} on an earlier value`);
      targets.set(node, target);
      return { ...convert(target, level), offset };
    }
    if (node.anchor && !targets.has(node)) {
      anchors.set(node.anchor, node);
      targets.set(node, node);
    }
    if (isScalar(node)) {
      const isGroupedNumber = node.type === "PLAIN" && /^[-+]?\d{1,3}(_\d{3})+$/.test(node.source ?? "");
      return { value: isGroupedNumber ? Number(node.source?.replaceAll("_", "")) : node.value, offset };
    }
    if (level >= MAX_LEVELS) throw refuse(offset, `deeper than the limit of ${MAX_LEVELS} levels`);
    if (isSeq(node)) {
      const items = node.items.map((item) => convert(item, level + 1));
      return { value: items.map(({ value }) => value), offset, fields: new Map(items.entries()) };
    }
    const fields = isMap(node) ? convertFields(node, level + 1) : new Map<PropertyKey, Located>();
    return { value: Object.fromEntries([...fields].map(([key, { value }]) => [key, value])), offset, fields };
  }

  function convertFields(map: YAMLMap, level: number): Map<PropertyKey, Located> {
    const own = new Map<PropertyKey, Located>();
    const inherited = new Map<PropertyKey, Located>();
    for (const pair of map.items) {
      const { value: name, offset, fields: keyFields } = convert(pair.key, level);
      if (keyFields) throw refuse(offset, "a key must be a name, not a list or group");
      const key = String(name);
      const field = { ...convert(pair.value, level), offset };
      if (own.has(key)) throw refuse(offset, `"${key}" is set twice; keep one`);
      if (key !== "<<" || !isScalar(pair.key) || pair.key.type !== "PLAIN") {
        own.set(key, field);
        continue;
      }
      for (const group of Array.isArray(field.value) ? (field.fields?.values() ?? []) : [field]) {
        if (!isRecord(group.value)) throw refuse(offset, "<< merges only groups of settings, as in <<: *defaults");
        for (const [key, value] of group.fields ?? []) if (!inherited.has(key)) inherited.set(key, value);
      }
    }
    return new Map([...inherited, ...own]);
  }

  return convert(document.contents, 0);
}
