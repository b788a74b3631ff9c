import { ancestors, bytesOf, type Tensor } from "../graph/tensor.js";
import { inLayer } from "../graph/trace.js";
import { withInputs } from "./rewrite.js";
import { liveBytes, peakBytes } from "./schedule.js";

/**
 * Cuts everything before the moment of most memory, which in training is the forward pass, into `count` segments.
 * Only what crosses a cut is kept; the rest is computed again when it is next needed (Chen et al., 2016).
 */
function inSegments(outputs: readonly Tensor[], count: number): Tensor[] {
  const order = ancestors(outputs).filter((x) => x.inputs.length > 0);
  const live = liveBytes(order, outputs);
  const peak = live.indexOf(live.reduce((a, b) => Math.max(a, b), 0));
  const early = order.slice(0, peak + 1);

  const segment = new Map<Tensor, number>();
  let highest = 0;
  early.forEach((x, i) => {
    highest = Math.max(highest, live[i]);
    segment.set(x, Math.min(count - 1, Math.floor((count * highest) / live[peak])));
  });
  const crossing = early.flatMap((y) => y.inputs.filter((x) => segment.get(x) !== segment.get(y)));
  const kept = new Set([...crossing, ...outputs, ...early.filter((x) => segment.get(x) === count - 1)]);
  const dropped = (x: Tensor): boolean => segment.has(x) && !kept.has(x) && bytesOf(x) > 0;

  const [first, again] = [new Map<Tensor, Tensor>(), new Map<Tensor, Tensor>()];
  const late = (x: Tensor): Tensor => again.get(x) ?? first.get(x) ?? x;
  const copy = (x: Tensor, inputOf: (input: Tensor) => Tensor): Tensor =>
    inLayer(x.layer, () => withInputs(x, x.inputs.map(inputOf)));
  const missing = (x: Tensor): boolean => dropped(x) && !again.has(x);
  for (const y of order) {
    if (!segment.has(y)) for (const x of ancestors(y.inputs, missing).filter(missing)) again.set(x, copy(x, late));
    first.set(y, copy(y, late));
  }
  return outputs.map((x) => first.get(x) ?? x);
}

/** Trades about one more forward pass for the memory of most activations. */
export function recompute(outputs: readonly Tensor[]): readonly Tensor[] {
  const plans = [outputs, ...[2, 3, 4, 6, 8, 12, 16].map((count) => inSegments(outputs, count))];
  const peaks = plans.map(peakBytes);
  return plans[peaks.indexOf(Math.min(...peaks))];
}
