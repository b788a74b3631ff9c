import { ancestors, bytesOf, type Tensor } from "../graph/tensor.js";

/** The node whose memory `x` shares. */
export function storageOf(x: Tensor): Tensor {
  return x.op.kind === "reshape" || (x.op.kind === "pick" && x.op.output === 0) ? storageOf(x.inputs[0]) : x;
}

/**
 * The order to run a graph in: the order of tracing, except that a reshape follows its input at once, so
 * that a gradient is finished where it arises and not where the optimizer asks for it.
 */
export function schedule(outputs: readonly Tensor[]): Tensor[] {
  const turns = new Map<Tensor, number>();
  const order = ancestors(outputs);
  for (const y of order) {
    const follows = y.op.kind === "reshape" && y.inputs[0].inputs.length > 0;
    turns.set(y, (follows && turns.get(y.inputs[0])) || y.id);
  }
  return order.sort((a, b) => (turns.get(a) ?? 0) - (turns.get(b) ?? 0) || a.id - b.id);
}

/** Bytes of intermediate results that are alive at each node of `order`. */
export function liveBytes(order: readonly Tensor[], outputs: readonly Tensor[]): number[] {
  const lastUse = new Map<Tensor, number>();
  order.forEach((x, i) => {
    for (const used of [x, ...x.inputs]) lastUse.set(storageOf(used), i);
  });
  for (const x of outputs) lastUse.set(storageOf(x), order.length);
  const freed = new Array<number>(order.length + 1).fill(0);
  let live = 0;
  return order.map((x, i) => {
    if (x.inputs.length > 0 && storageOf(x) === x) {
      live += bytesOf(x);
      freed[lastUse.get(x) ?? i] += bytesOf(x);
    }
    live -= freed[i];
    return live + freed[i];
  });
}

/** The most memory that a run needs: inputs, constants and the runtime's copy of them, intermediates, and results. */
export function peakBytes(outputs: readonly Tensor[]): number {
  const order = ancestors(outputs);
  const held = [
    ...order.filter((x) => x.inputs.length === 0),
    ...order.filter((x) => x.op.kind === "constant"),
    ...outputs,
  ];
  return held.reduce((sum, x) => sum + bytesOf(x), 0) + liveBytes(order, outputs).reduce((a, b) => Math.max(a, b), 0);
}

/** Twice the multiplications of a graph's products and convolutions, as traced: before any pass saves some. */
export function countFlops(outputs: readonly Tensor[]): number {
  const multiplications = (y: Tensor): number => {
    const [a, b] = y.inputs;
    switch (y.op.kind) {
      case "matmul":
        return y.size * a.shape[a.rank - (y.op.transposeA ? 2 : 1)];
      case "attention":
        return (a.size + y.size) * b.shape[b.rank - 2];
      case "conv":
        return (y.size * b.size) / b.shape[0];
      case "convTranspose":
        return (a.size * b.size) / b.shape[0];
      case "convWeights":
        return (b.size * y.size) / y.shape[0];
      default:
        return 0;
    }
  };
  return ancestors(outputs).reduce((sum, y) => sum + 2 * multiplications(y), 0);
}
