import { dtypeOf, range, type Shape } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { schedule } from "../passes/schedule.js";
import { toHalf } from "./half.js";
import { copyOf, type Emitter, spell } from "./operators.js";
import {
  ELEMENT_TYPES,
  type ElementType,
  type OnnxConstant,
  type OnnxGraph,
  type OnnxNode,
  type OnnxValue,
} from "./protobuf.js";

export interface WrittenGraph extends OnnxGraph {
  /** The tensor that each node helps to compute, by the node's position. */
  readonly sources: readonly Tensor[];
}

export interface WriteOptions {
  /** Convolutions and rough products take and give float16. Everything around them stays float32. */
  readonly half?: boolean;
}

const isRough = ({ op }: Tensor): boolean => (op.kind === "matmul" ? op.rough === true : op.kind.startsWith("conv"));

/** Spells a lowered graph in ONNX operators. Its leaves are constants or are among `inputs`. */
export function writeGraph(
  inputs: ReadonlyMap<string, Tensor>,
  outputs: ReadonlyMap<string, Tensor>,
  { half }: WriteOptions = {},
): WrittenGraph {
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
    if (x.op.kind === "constant" && !names.has(x)) names.set(x, constant(x.op.data, x.op.bytes ?? x.dtype, x.shape));
    const name = names.get(x);
    if (name === undefined) throw new Error("a tensor from inside one compiled function was used outside it");
    return name;
  };
  // A provider without float16 kernels drops casts that meet its own. A reshape is free, and keeps the rounding real.
  const fenced = (x: Tensor, name: string): string => spell(emitterFor(x), [name], { kind: "reshape" }, x);
  const halves = new Map<Tensor, string>();
  const halfOf = (x: Tensor): string => {
    const name =
      halves.get(x) ??
      (x.op.kind === "constant" && x.op.data instanceof Float32Array
        ? constant(toHalf(x.op.data), "float16", x.shape)
        : fenced(x, emitterFor(x).op("Cast", [nameOf(x)], { to: ELEMENT_TYPES.float16 })));
    halves.set(x, name);
    return name;
  };
  const inHalf = (y: Tensor): string => {
    const emit = emitterFor(y);
    const scalar: Emitter["scalar"] = (value) => constant(toHalf(Float32Array.from(value)), "float16", []);
    const result = spell({ ...emit, scalar }, y.inputs.map(halfOf), y.op, y);
    return emit.op("Cast", [fenced(y, result)], { to: ELEMENT_TYPES.float32 });
  };
  for (const y of schedule([...outputs.values()]).filter((x) => x.inputs.length > 0)) {
    names.set(y, half && isRough(y) ? inHalf(y) : spell(emitterFor(y), y.inputs.map(nameOf), y.op, y));
  }

  // A result takes its output's name in place, since an Identity would copy it.
  const renamed = new Map<string, string>();
  for (const [name, y] of outputs) {
    const inPlace = nameOf(y).startsWith("_n") && !renamed.has(nameOf(y));
    renamed.set(inPlace ? nameOf(y) : emitterFor(y).op(...copyOf(nameOf(y), y.dtype)), name);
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
