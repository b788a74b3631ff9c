// The messages of onnx.proto that a model needs, by field number.
import { PbfWriter } from "pbf";
import type { NativeAttribute } from "../graph/op.js";
import type { Shape } from "../graph/shape.js";

export const ELEMENT_TYPES = { float32: 1, uint8: 2, int32: 6, int64: 7, bool: 9, float16: 10 } as const;
export type ElementType = keyof typeof ELEMENT_TYPES;

export interface OnnxValue {
  readonly name: string;
  readonly type: ElementType;
  readonly shape: Shape;
}

export interface OnnxConstant extends OnnxValue {
  readonly bytes: Uint8Array;
  /** Where the bytes are, if not in the model. */
  readonly external?: { readonly location: string; readonly offset: number };
}

export interface OnnxNode {
  readonly name: string;
  readonly type: string;
  readonly domain?: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly attributes: Readonly<Record<string, NativeAttribute>>;
}

/** Without a shape, it takes any. */
type OnnxPort = Omit<OnnxValue, "shape"> & { readonly shape?: Shape };

export interface OnnxGraph<Port = OnnxValue> {
  readonly nodes: readonly OnnxNode[];
  readonly constants: readonly OnnxConstant[];
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

const IR_VERSION = 8;
export const OPSET = 18;

export function encodeModel(graph: OnnxGraph<OnnxPort>): Uint8Array {
  const pbf = new PbfWriter();
  const message = (field: number, write: () => void): void => pbf.writeMessage(field, write, undefined);

  const writeAttribute = (name: string, value: NativeAttribute): void => {
    pbf.writeStringField(1, name);
    if (typeof value === "number") {
      pbf.writeVarintField(3, value);
      pbf.writeVarintField(20, 2);
    } else if (typeof value === "string") {
      pbf.writeStringField(4, value);
      pbf.writeVarintField(20, 3);
    } else if ("float" in value) {
      pbf.writeFloatField(2, value.float);
      pbf.writeVarintField(20, 1);
    } else {
      for (const entry of value) pbf.writeVarintField(8, entry);
      pbf.writeVarintField(20, 7);
    }
  };
  const writeNode = (node: OnnxNode): void => {
    for (const input of node.inputs) pbf.writeStringField(1, input);
    for (const output of node.outputs) pbf.writeStringField(2, output);
    pbf.writeStringField(3, node.name);
    pbf.writeStringField(4, node.type);
    for (const [name, value] of Object.entries(node.attributes)) message(5, () => writeAttribute(name, value));
    if (node.domain) pbf.writeStringField(7, node.domain);
  };
  const writeConstant = ({ name, type, shape, bytes, external }: OnnxConstant): void => {
    for (const length of shape) pbf.writeVarintField(1, length);
    pbf.writeVarintField(2, ELEMENT_TYPES[type]);
    pbf.writeStringField(8, name);
    if (!external) {
      pbf.writeBytesField(9, bytes);
      return;
    }
    for (const [key, value] of Object.entries({ ...external, length: bytes.length })) {
      message(13, () => {
        pbf.writeStringField(1, key);
        pbf.writeStringField(2, String(value));
      });
    }
    pbf.writeVarintField(14, 1);
  };
  const writeValue = ({ name, type, shape }: OnnxPort): void => {
    pbf.writeStringField(1, name);
    const writeTensorType = (): void => {
      pbf.writeVarintField(1, ELEMENT_TYPES[type]);
      if (!shape) return;
      message(2, () => {
        for (const length of shape) message(1, () => pbf.writeVarintField(1, length));
      });
    };
    message(2, () => message(1, writeTensorType));
  };

  pbf.writeVarintField(1, IR_VERSION);
  pbf.writeStringField(2, "reverie");
  message(7, () => {
    for (const node of graph.nodes) message(1, () => writeNode(node));
    pbf.writeStringField(2, "reverie");
    for (const constant of graph.constants) message(5, () => writeConstant(constant));
    for (const input of graph.inputs) message(11, () => writeValue(input));
    for (const output of graph.outputs) message(12, () => writeValue(output));
  });
  for (const domain of new Set(["", ...graph.nodes.map((node) => node.domain ?? "")])) {
    message(8, () => {
      pbf.writeStringField(1, domain);
      pbf.writeVarintField(2, domain ? 1 : OPSET);
    });
  }
  return pbf.finish();
}
