import { InputError } from "@reverie/base";
import { type Shape, type Tensor, type TensorData, tensor } from "@reverie/tensor";
import type * as tf from "@tensorflow/tfjs";

/** The module of `@tensorflow/tfjs`, or of a package that holds it, such as `@tensorflow/tfjs-node-gpu`. */
export type Tfjs = typeof tf;

/** The CPU backend keeps the array that it is given, and variables are written in place, so it gets a copy. */
export function upload(library: Tfjs, data: TensorData, shape: Shape): tf.Tensor {
  const dtype = data instanceof Float32Array ? "float32" : data instanceof Int32Array ? "int32" : "bool";
  return library.tensor(data.slice(), [...shape], dtype);
}

export async function download(x: tf.Tensor): Promise<TensorData> {
  const data = await x.data();
  if (x.dtype === "float32") return Float32Array.from(data);
  if (x.dtype === "int32") return Int32Array.from(data);
  if (x.dtype === "bool") return Uint8Array.from(data);
  throw new InputError(`tensor: ${x.dtype} has no counterpart; cast it to float32, int32 or bool`);
}

/** A copy, with the same axes: Reverie's images have their channels first. The caller disposes of it. */
export async function toTfjs(library: Tfjs, x: Tensor): Promise<tf.Tensor> {
  return upload(library, await x.data(), x.shape);
}

/** A copy, which stays valid when `x` is disposed of. */
export async function fromTfjs(x: tf.Tensor): Promise<Tensor> {
  return tensor(await download(x), x.shape);
}
