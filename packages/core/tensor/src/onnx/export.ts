import { ancestors, type Tensor } from "../graph/tensor.js";
import { lower } from "../passes/pipeline.js";
import { bake, tensorsOf, traceCall } from "../runtime/traced.js";
import { writeGraph } from "./graph.js";
import { encodeModel, type OnnxValue } from "./protobuf.js";

export interface OnnxExport {
  /** The model, as `NAME.onnx`, and beside it any weights that would take it past protobuf's 2 GB. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly inputs: readonly OnnxValue[];
  readonly outputs: readonly OnnxValue[];
}

const LARGEST_MODEL = 2 ** 30;

/**
 * A model of standard ONNX operators for the shapes of `example`. Inputs and outputs are named by their fields, and
 * random draws are inputs of uniforms. A variable that `fn` assigns, such as a cache, becomes the input `state.N` and
 * the output `next.N`; the others are the model's weights.
 */
export function exportOnnx<Inputs extends object>(
  name: string,
  fn: (inputs: Inputs) => object,
  example: Inputs,
): OnnxExport {
  const { result, updates } = traceCall(fn, [example]);
  const named = new Map(tensorsOf(result).map(({ leaf, path }) => [path || "output", leaf]));
  updates.forEach(({ variable, value, part }, i) => {
    named.set(`next.${i}`, part ? variable.overwrite(part.axis, part.start, value) : value);
  });
  const state = updates.map(({ cell }) => cell);
  const withWeights = bake([...named.values()], (cell) => !state.includes(cell));
  const lowered = lower(withWeights, { target: "standard" });
  const inputName = (x: Tensor): [string, Tensor][] => {
    if (x.op.kind === "variable") return [[`state.${state.indexOf(x.op.cell)}`, x]];
    return x.op.kind === "input" ? [[x.op.name.replace(/^0\./, ""), x]] : [];
  };
  const outputs = new Map([...named.keys()].map((output, i) => [output, lowered[i]]));
  const graph = writeGraph(new Map(ancestors(lowered).flatMap(inputName)), outputs);

  const files = new Map<string, Uint8Array>();
  let inside = 0;
  const constants = graph.constants.map((constant) => {
    inside += constant.bytes.length;
    if (inside < LARGEST_MODEL || constant.type === "int64") return constant;
    const location = `${name}${constant.name}.bin`;
    files.set(location, constant.bytes);
    return { ...constant, external: { location, offset: 0 } };
  });
  files.set(`${name}.onnx`, encodeModel({ ...graph, constants }));
  return { files, inputs: graph.inputs, outputs: graph.outputs };
}
