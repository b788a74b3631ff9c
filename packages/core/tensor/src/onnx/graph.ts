import { dtypeOf, range, type Shape } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { schedule } from "../passes/schedule.js";
import { type Emitter, spell } from "./operators.js";
import type { ElementType, OnnxConstant, OnnxGraph, OnnxNode, OnnxValue } from "./protobuf.js";

export interface WrittenGraph extends OnnxGraph {
  /** The tensor that each node helps to compute, by the node's position. */
  readonly sources: readonly Tensor[];
}

/** Spells a lowered graph in ONNX operators. Its leaves are constants or are among `inputs`. */
export function writeGraph(inputs: ReadonlyMap<string, Tensor>, outputs: ReadonlyMap<string, Tensor>): WrittenGraph {
  const nodes: OnnxNode[] = [];
  const sources: Tensor[] = [];
  const constants: OnnxConstant[] = [];
  const lists = new Map<string, string>();

  const constant = (data: ArrayBufferView, type: ElementType, shape: Shape): string => {
    const name = `_c${constants.length}`;
    constants.push({ name, type, shape, bytes: new Uint8Array(data.buffer, data.byteOffset, data.byteLength) });
    return name;
  };
  const emitterFor = (source: Tensor): Emitter => ({
    op(type, operands, attributes = {}, { domain, outputs: count = 1 } = {}) {
      const name = `_n${nodes.length}`;
      nodes.push({
        name,
        type,
        domain,
        attributes,
        inputs: operands,
        outputs: range(count).map((i) => (i ? `${name}.${i}` : name)),
      });
      sources.push(source);
      return name;
    },
    list(values) {
      const name = lists.get(values.join()) ?? constant(BigInt64Array.from(values, BigInt), "int64", [values.length]);
      lists.set(values.join(), name);
      return name;
    },
    scalar: (value) => constant(value, dtypeOf(value), []),
  });

  const names = new Map([...inputs].map(([name, x]) => [x, name]));
  const nameOf = (x: Tensor): string => {
    const name = names.get(x);
    if (name === undefined) throw new Error("a tensor from inside one compiled function was used outside it");
    return name;
  };
  for (const y of schedule([...outputs.values()])) {
    if (y.op.kind === "constant") names.set(y, constant(y.op.data, y.op.bytes ?? y.dtype, y.shape));
    else if (y.inputs.length > 0) names.set(y, spell(emitterFor(y), y.inputs.map(nameOf), y.op, y));
  }

  // A result takes its output's name in place, since an Identity would copy it.
  const renamed = new Map<string, string>();
  for (const [name, y] of outputs) {
    const inPlace = nameOf(y).startsWith("_n") && !renamed.has(nameOf(y));
    renamed.set(inPlace ? nameOf(y) : emitterFor(y).op("Identity", [nameOf(y)]), name);
  }
  const rename = (values: readonly string[]): string[] => values.map((value) => renamed.get(value) ?? value);
  const describe = ([name, x]: [string, Tensor]): OnnxValue => ({ name, type: x.dtype, shape: x.shape });
  return {
    nodes: nodes.map((node) => ({ ...node, inputs: rename(node.inputs), outputs: rename(node.outputs) })),
    constants,
    inputs: [...inputs].map(describe),
    outputs: [...outputs].map(describe),
    sources,
  };
}
