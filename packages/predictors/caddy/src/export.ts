import { exportOnnx, full, type OnnxExport } from "@reverie/tensor";
import type { CaddyConfig } from "./config.js";
import { FigureNetwork } from "./figure/network.js";
import type { Network, Tensors } from "./network.js";

const zeros = (...shape: number[]) => full([1, ...shape], 0);

function exampleObservation(network: Network, { size }: CaddyConfig): Tensors {
  if (!(network instanceof FigureNetwork)) return { observation: zeros(3 * network.stack, size.height, size.width) };
  const { width, height } = network.window;
  return { pixels: zeros(4, height, width), offset: zeros(2), position: zeros(2), present: zeros(1) };
}

/** The outputs `state.NAME` of `start`, and `next.NAME` of `step`, are the inputs `state.NAME` of the next `step`. */
export function exportGraphs(network: Network, config: CaddyConfig): OnnxExport[] {
  const observation = exampleObservation(network, config);
  const shapes = Object.entries(network.see(observation)).map(([name, { shape }]) => [name, full(shape, 0)] as const);
  const [actions, dimensions] = network.centroids.shape;
  const example = { state: Object.fromEntries(shapes), action: zeros(actions), variation: zeros(dimensions) };
  const step = ({ state, action, variation }: typeof example): object => {
    const { state: next, frame } = network.advance(state, action, variation);
    return { frame, next };
  };
  return [
    exportOnnx("start", (seen) => ({ state: network.see(seen) }), observation),
    exportOnnx("step", step, example),
  ];
}
