/** Keys and list positions, from the top of the settings down to one field. */
export type FieldPath = readonly PropertyKey[];

/** Where settings come from, for messages: one name, or a place for each field, such as "run.yaml:12". */
export type SettingsSource = string | ((path: FieldPath) => string);

/** Settings that no schema has checked yet. */
export interface SettingsLayer {
  readonly value: Readonly<Record<string, unknown>>;
  readonly source: SettingsSource;
}

/** Whether `value` is a plain object, as opposed to a list, an instance of a class or a scalar. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function placeOf(source: SettingsSource, path: FieldPath): string {
  return typeof source === "string" ? source : source(path);
}

function fieldOf(value: unknown, key: PropertyKey): unknown {
  return typeof value === "object" && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
}

export function valueAt(value: unknown, path: FieldPath): unknown {
  return path.reduce(fieldOf, value);
}

function mergeRecords(under: SettingsLayer["value"], over: SettingsLayer["value"]): Record<string, unknown> {
  const merged = new Map(Object.entries(under));
  for (const [key, value] of Object.entries(over)) {
    if (value === undefined) continue;
    const old = merged.get(key);
    merged.set(key, isRecord(value) ? mergeRecords(isRecord(old) ? old : {}, value) : value);
  }
  return Object.fromEntries(merged);
}

/** Later layers win. Groups merge key by key, lists are replaced whole, and `undefined` changes nothing. */
export function mergeSettings(...layers: readonly SettingsLayer[]): SettingsLayer {
  const source = (path: FieldPath): string => {
    const layer = layers.findLast(({ value }) => valueAt(value, path) !== undefined);
    if (layer) return placeOf(layer.source, path);
    // A missing field is blamed on the group that should hold it.
    return path.length > 0 ? source(path.slice(0, -1)) : "settings";
  };
  return { value: layers.map(({ value }) => value).reduce(mergeRecords, {}), source };
}
