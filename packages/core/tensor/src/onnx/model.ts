import type { DType } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { type WriteOptions, type WrittenGraph, writeGraph } from "./graph.js";
import { copyOf } from "./operators.js";
import { encodeModel } from "./protobuf.js";

/** A model as a session takes it. */
export interface SessionModel {
  readonly bytes: Uint8Array;
  readonly externalData: readonly { readonly path: string; readonly data: Uint8Array }[];
  readonly outputs: number;
}

/** Larger constants stay outside the protobuf, whose limit is 2 GB. */
const INLINE_BYTES = 1024;

export const inputName = (place: number): string => `in${place}`;
export const outputName = (place: number): string => `out${place}`;

export function sessionModel(
  inputs: readonly Tensor[],
  outputs: readonly Tensor[],
  options?: WriteOptions,
): { model: SessionModel; graph: WrittenGraph } {
  const named = (nameOf: (place: number) => string, tensors: readonly Tensor[]): Map<string, Tensor> =>
    new Map(tensors.map((x, i) => [nameOf(i), x]));
  const graph = writeGraph(named(inputName, inputs), named(outputName, outputs), options);
  const constants = graph.constants.map((constant) =>
    constant.bytes.length > INLINE_BYTES ? { ...constant, external: { location: constant.name, offset: 0 } } : constant,
  );
  // The runtime walks depth first from the end of the list. Reversed, it runs our order and frees results as early.
  const bytes = encodeModel({ ...graph, nodes: graph.nodes.toReversed(), constants });
  const externalData = constants
    .filter(({ external }) => external)
    .map(({ name, bytes }) => ({ path: name, data: bytes }));
  return { model: { bytes, externalData, outputs: outputs.length }, graph };
}

/** Gives back values of any shape. */
export function copyingModel(type: DType): SessionModel {
  const [input, output] = [inputName(0), outputName(0)];
  const [operator, inputs] = copyOf(input, type);
  const nodes = [{ name: "copy", type: operator, inputs, outputs: [output], attributes: {} }];
  const bytes = encodeModel({
    nodes,
    constants: [],
    inputs: [{ name: input, type }],
    outputs: [{ name: output, type }],
  });
  return { bytes, externalData: [], outputs: 1 };
}
