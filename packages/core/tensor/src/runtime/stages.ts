import { ancestors, Tensor } from "../graph/tensor.js";
import { commitIf, inLayer } from "../graph/trace.js";
import { Variable } from "../graph/variable.js";
import { tensor } from "../ops/create.js";
import { unary } from "../ops/elementwise.js";
import { withInputs } from "../passes/rewrite.js";
import { type Compiled, type CompileOptions, compile } from "./compile.js";
import { signatureOf, type Traced, tensorsOf, traceCall } from "./traced.js";
import { leavesOf, mapTree } from "./tree.js";

/** The sum of `x` over the ranks of a job. So is its gradient. Only `compileInStages` can run it. */
export const sumOverRanks = (x: Tensor): Tensor => unary("sumOverRanks", x);

const isSum = ({ op }: Tensor): boolean => op.kind === "unary" && op.name === "sumOverRanks";

/** The part of a graph between two rounds of sums. */
interface Stage {
  readonly nodes: readonly Tensor[];
  /** What it reads of earlier stages. */
  readonly takes: readonly Tensor[];
  /** The sums that its results go into; none in the last stage. */
  readonly sums: readonly Tensor[];
}

/** Each node is computed in the first stage that needs it, so as late as it can be. */
function cut(roots: readonly Tensor[]): Stage[] {
  const depths = new Map<Tensor, number>();
  const rounds: Tensor[][] = [];
  for (const x of ancestors(roots)) {
    const depth = x.inputs.reduce((most, input) => Math.max(most, depths.get(input) ?? 0), 0);
    depths.set(x, depth + Number(isSum(x)));
    if (isSum(x)) rounds[depth] = [...(rounds[depth] ?? []), x];
  }
  const known = new Set<Tensor>();
  return [...rounds, []].map((sums) => {
    const wanted = sums.length > 0 ? sums.map((sum) => sum.inputs[0]) : roots;
    const reached = ancestors(wanted, (x) => !known.has(x)).filter((x) => x.inputs.length > 0);
    const stage = { nodes: reached.filter((x) => !known.has(x)), takes: reached.filter((x) => known.has(x)), sums };
    for (const x of [...stage.nodes, ...sums]) known.add(x);
    return stage;
  });
}

/** A stage's nodes again, on the values that it is handed. Gives the copy of each. */
function rebuild({ nodes, takes }: Stage, handed: readonly Tensor[]): (x: Tensor) => Tensor {
  const copies = new Map(takes.map((x, i) => [x, handed[i]]));
  const copyOf = (x: Tensor): Tensor => copies.get(x) ?? x;
  for (const x of nodes)
    copies.set(
      x,
      inLayer(x.layer, () => withInputs(x, x.inputs.map(copyOf))),
    );
  return copyOf;
}

type Sum = (values: Float32Array) => Float32Array;
type Staged<Args extends unknown[], Result> = Omit<Compiled<Args, Result>, "estimate"> &
  ((...args: Args) => Promise<Result>);

function compileStages<Args extends unknown[], Result>(
  { result, updates, conditions }: Traced<Result>,
  sum: Sum,
  options: CompileOptions,
): Staged<Args, Result> {
  if (updates.some(({ part }) => part)) throw new Error("a cache cannot be written in a function with sums over ranks");
  const stages = cut([
    ...tensorsOf(result).map(({ leaf }) => leaf),
    ...updates.map(({ value }) => value),
    ...conditions,
  ]);
  const final = stages[stages.length - 1];
  // The arguments come first in every stage, so that the traced inputs and draws still name their places.
  const early = stages.slice(0, -1).map((stage, index) => {
    const later = new Set(stages.slice(index + 1).flatMap(({ takes }) => takes));
    const kept = stage.nodes.filter((x) => later.has(x));
    const run = compile((_: Args, handed: readonly Tensor[]) => {
      const copyOf = rebuild(stage, handed);
      return { kept: kept.map(copyOf), terms: stage.sums.map(({ inputs }) => copyOf(inputs[0])) };
    }, options);
    return { ...stage, kept, run };
  });
  const last = compile((_: Args, handed: readonly Tensor[]) => {
    const copyOf = rebuild(final, handed);
    for (const { variable, value, always } of updates) {
      if (variable instanceof Variable) variable.assign(copyOf(value), { always });
    }
    for (const condition of conditions) commitIf(copyOf(condition));
    return mapTree(result, (leaf) => (leaf instanceof Tensor ? copyOf(leaf) : leaf));
  }, options);

  const call = async (...args: Args): Promise<Result> => {
    const values = new Map<Tensor, Tensor>();
    const handedTo = ({ takes }: Stage): Tensor[] => takes.map((x) => values.get(x) ?? x);
    for (const stage of early) {
      const { kept, terms } = await stage.run(args, handedTo(stage));
      for (const [i, x] of stage.kept.entries()) values.set(x, kept[i]);
      for (const [i, x] of stage.sums.entries()) values.set(x, tensor(sum(await terms[i].floats()), x.shape));
    }
    return last(args, handedTo(final));
  };
  const dispose = async (): Promise<void> => {
    for (const graph of [...early.map(({ run }) => run), last]) await graph.dispose();
  };
  return Object.assign(call, { dispose });
}

/** Like `compile`, for a function that uses `sumOverRanks`: its graph is cut at each, and `sum` adds on the host. */
export function compileInStages<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  sum: Sum,
  options: CompileOptions = {},
): Staged<Args, Result> {
  const compiled = new Map<string, Staged<Args, Result>>();
  const call = (...args: Args): Promise<Result> => {
    const signature = signatureOf(leavesOf(args));
    const staged =
      compiled.get(signature) ??
      compileStages(
        traceCall((own: Args) => fn(...own), [args]),
        sum,
        options,
      );
    compiled.set(signature, staged);
    return staged(...args);
  };
  const dispose = async (): Promise<void> => {
    for (const staged of compiled.values()) await staged.dispose();
  };
  return Object.assign(call, { dispose });
}
