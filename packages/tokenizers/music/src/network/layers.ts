// The linear layers of autoencoders of sound.
import { Conv1d, type ConvLayerOptions, ConvTranspose1d, type Init, normalInit } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";

export interface SoundLayer {
  /** [B, in, T] -> [B, out, T′] */
  forward(x: Tensor): Tensor;
}

export const through = (layers: readonly SoundLayer[], input: Tensor): Tensor =>
  layers.reduce((x, layer) => layer.forward(x), input);

/** With no norms anywhere, the first weights must keep the signal's size through all the linear layers. */
const keeping = (inputs: number): Init => normalInit(inputs ** -0.5);

const strided = (stride: number, inputs: number): ConvLayerOptions => ({
  kernel: 2 * stride,
  stride,
  padding: stride / 2,
  init: keeping(inputs),
});

/** [B, inputs, T] -> [B, outputs, T / stride] */
export const downsampling = (inputs: number, outputs: number, stride: number, key: Key): Conv1d =>
  new Conv1d(inputs, outputs, strided(stride, 2 * stride * inputs), key);

/** [B, inputs, T] -> [B, outputs, T · stride] */
export const upsampling = (inputs: number, outputs: number, stride: number, key: Key): ConvTranspose1d =>
  new ConvTranspose1d(inputs, outputs, strided(stride, 2 * inputs), key);

export const projection = (inputs: number, outputs: number, key: Key): Conv1d =>
  new Conv1d(inputs, outputs, { kernel: 3, padding: 1, init: keeping(3 * inputs) }, key);
