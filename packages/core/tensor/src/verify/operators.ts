import type { Tensor } from "../graph/tensor.js";
import type { WriteOptions } from "../onnx/graph.js";
import { sessionModel } from "../onnx/model.js";
import { ELEMENT_TYPES, type OnnxNode, OPSET } from "../onnx/protobuf.js";

/** One operator at one type, as a provider's table of kernels lists them. */
export interface OperatorUse {
  /** With its domain, unless that is ONNX's own. */
  readonly operator: string;
  readonly opset: number;
  /** Of the values that it works on. */
  readonly type: string;
  readonly resultType: string;
}

const PREDICATES = ["Equal", "Less", "LessOrEqual"];

function resultTypeOf({ type, attributes }: OnnxNode, output: number, operand: string): string {
  if (type === "Cast")
    return Object.entries(ELEMENT_TYPES).find(([, code]) => code === attributes.to)?.[0] ?? "unknown";
  if (type === "ArgMax" || (type === "TopK" && output === 1)) return "int64";
  return PREDICATES.includes(type) ? "bool" : operand;
}

/** The ONNX operators that a lowered graph is written with, one entry for each node. */
export function operatorsOf(
  inputs: readonly Tensor[],
  outputs: readonly Tensor[],
  options?: WriteOptions,
): OperatorUse[] {
  const { graph } = sessionModel(inputs, outputs, options);
  const types = new Map<string, string>([...graph.inputs, ...graph.constants].map(({ name, type }) => [name, type]));
  return graph.nodes.map((node) => {
    const type = types.get(node.inputs[node.type === "Where" ? 1 : 0]) ?? "unknown";
    for (const [i, name] of node.outputs.entries()) types.set(name, resultTypeOf(node, i, type));
    const [operator, opset] = node.domain ? [`${node.domain}.${node.type}`, 1] : [node.type, OPSET];
    return { operator, opset, type, resultType: resultTypeOf(node, 0, type) };
  });
}
