import { checkShape, formatShape, type Shape, ShapeError, sameShape, sizeOf } from "../graph/shape.js";
import { Tensor } from "../graph/tensor.js";
import type { Key } from "../key.js";
import { tensor } from "./create.js";
import { concat } from "./layout.js";
import { topK } from "./reduce.js";

function supplied(key: Key, shape: Shape): Tensor | undefined {
  const draw = key.supplied?.get("");
  if (!draw || sameShape(draw.shape, shape)) return draw;
  throw new ShapeError(
    `the draw "${key.path.join("/")}" needs shape ${formatShape(shape)}, got ${formatShape(draw.shape)}`,
  );
}

/** Uniform in (0, 1). */
export function uniform(key: Key, shape: Shape): Tensor {
  const { argument, path } = key;
  const given = supplied(key, checkShape(shape));
  if (given) return given;
  if (argument === undefined) return tensor(key.random().fill(new Float32Array(sizeOf(shape))), shape);
  return new Tensor(
    { kind: "input", name: ["uniform", ...path].join("/"), argument, draw: path },
    [],
    shape,
    "float32",
  );
}

/** Standard normal, by the Box–Muller transform. */
export function normal(key: Key, shape: Shape): Tensor {
  const given = supplied(key, shape);
  if (given) return given;
  const [first, second] = uniform(key, [2, Math.ceil(sizeOf(shape) / 2)]).split(2, 0);
  const radius = first.log().mul(-2).sqrt();
  const angle = second.mul(2 * Math.PI);
  return concat([radius.mul(angle.cos()), radius.mul(angle.sin())], 1)
    .slice(1, 0, sizeOf(shape))
    .reshape(shape);
}

/** `count` different int32 values of 0 … total − 1, in random order. */
export function choose(key: Key, total: number, count: number): Tensor {
  return supplied(key, [count]) ?? topK(uniform(key, [total]), count).indices;
}

/** 0 with probability `rate`, else 1/(1 − rate). */
export function dropoutFactor(key: Key, shape: Shape, rate: number): Tensor {
  return uniform(key, shape)
    .ge(rate)
    .cast("float32")
    .mul(1 / (1 - rate));
}
