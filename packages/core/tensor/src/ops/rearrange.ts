import { formatShape, range, ShapeError, sizeOf } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";

/** "b (h d) 1" -> [["b"], ["h", "d"], []] */
function parseSide(side: string): string[][] {
  const groups = side.match(/\([^()]*\)|[^\s()]+/g) ?? [];
  return groups.map((group) => (group.match(/[^\s()]+/g) ?? []).filter((name) => name !== "1"));
}

export function rearrange(x: Tensor, pattern: string, known: Readonly<Record<string, number>>): Tensor {
  const fail = (cause: string): ShapeError =>
    new ShapeError(`rearrange "${pattern}" of ${formatShape(x.shape)}: ${cause}`);
  const sides = pattern.split("->");
  if (sides.length !== 2) throw fail('expected one "->"');
  const others = range(Math.max(0, x.rank - parseSide(sides[0]).length + 1)).map((i) => `…${i}`);
  const [from, to] = sides.map((side) => parseSide(side.replace("...", others.join(" "))));
  if (from.length !== x.rank) throw fail(`the left side has ${from.length} axes`);

  const lengths = new Map(Object.entries(known));
  const lengthOf = (names: string[]): number => sizeOf(names.map((name) => lengths.get(name) ?? 1));
  from.forEach((group, axis) => {
    const unknown = group.filter((name) => !lengths.has(name));
    if (unknown.length > 1) throw fail(`give the length of ${unknown.slice(1).join(" and ")}`);
    if (unknown.length === 1) lengths.set(unknown[0], Math.floor(x.shape[axis] / lengthOf(group)));
    if (lengthOf(group) !== x.shape[axis]) throw fail(`axis ${axis} does not split into (${group.join(" ")})`);
  });

  const [before, after] = [from.flat(), to.flat()];
  if (new Set(before).size !== before.length || before.toSorted().join() !== after.toSorted().join()) {
    throw fail("each name must appear once on each side");
  }
  return x
    .reshape(before.map((name) => lengthOf([name])))
    .transpose(after.map((name) => before.indexOf(name)))
    .reshape(to.map(lengthOf));
}
