const isPlainObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Rebuilds nested arrays, maps and plain objects with each leaf replaced by one of the same type. */
export function mapTree<T>(tree: T, replace: (leaf: unknown, path: string) => unknown, path?: string): T;
export function mapTree(tree: unknown, replace: (leaf: unknown, path: string) => unknown, path = ""): unknown {
  const branch = ([name, value]: [unknown, unknown]): [unknown, unknown] => [
    name,
    mapTree(value, replace, path ? `${path}.${name}` : String(name)),
  ];
  if (Array.isArray(tree)) return tree.map((value, i) => branch([i, value])[1]);
  if (tree instanceof Map) return new Map([...tree].map(branch));
  return isPlainObject(tree) ? Object.fromEntries(Object.entries(tree).map(branch)) : replace(tree, path);
}

export function leavesOf(tree: unknown): { leaf: unknown; path: string }[] {
  const leaves: { leaf: unknown; path: string }[] = [];
  mapTree(tree, (leaf, path) => leaves.push({ leaf, path }));
  return leaves;
}
