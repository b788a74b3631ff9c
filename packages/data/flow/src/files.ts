import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { InputError } from "@reverie/base";
import { fileError, writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray, readNpy } from "@reverie/checkpoint";
import { decodeFlo, encodeFlo } from "./flo.js";
import type { Flow } from "./types.js";

function formatOf(path: string): ".flo" | ".npy" {
  const extension = extname(path).toLowerCase();
  if (extension === ".flo" || extension === ".npy") return extension;
  throw new InputError(`${path}: flow is kept in .flo or .npy files; use one of these extensions`);
}

function fromArray(array: NdArray, path: string): Flow {
  const shape = array.shape.length === 4 && array.shape[0] === 1 ? array.shape.slice(1) : array.shape;
  if (shape.length !== 3 || shape.includes(0) || (shape[0] !== 2 && shape[2] !== 2)) {
    throw new InputError(`${path}: its shape is [${array.shape.join(", ")}]; save flow as [2, H, W] or [H, W, 2]`);
  }
  const values = array.floats();
  if (shape[0] === 2) return { width: shape[2], height: shape[1], data: values };
  const pixels = shape[0] * shape[1];
  const data = values.map((_, i) => (i < pixels ? values[2 * i] : values[2 * (i - pixels) + 1]));
  return { width: shape[1], height: shape[0], data };
}

/** Reads .flo, or .npy of [2, H, W] or [H, W, 2]. */
export async function readFlow(path: string): Promise<Flow> {
  if (formatOf(path) === ".npy") return fromArray(await readNpy(path), path);
  return decodeFlo(await readFile(path).catch((error: unknown) => Promise.reject(fileError(path, error))), path);
}

/** Writes .flo, or .npy of float32 [2, H, W]. */
export async function writeFlow(path: string, flow: Flow): Promise<void> {
  const { width, height, data } = flow;
  if (data.length !== 2 * width * height) {
    throw new InputError(`${path}: the flow has ${data.length} values; give two for each of ${width}x${height} pixels`);
  }
  const bytes = formatOf(path) === ".flo" ? encodeFlo(flow) : encodeNpy(NdArray.from(data, [2, height, width]));
  await writeContents(path, bytes);
}
