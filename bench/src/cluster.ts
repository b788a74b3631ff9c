// The arithmetic and memory of one training pair of ZWM 170M, counted on its graph. Nothing is run.
// node bench/dist/cluster.js
import { compile, full, gradients, parametersOf, type Tensor } from "@reverie/tensor";
import { Zwm } from "@reverie/zwm";

const { network, config } = new Zwm({
  resolution: 256,
  patchSize: 8,
  layers: 24,
  heads: 12,
  width: 768,
  maskRatio: 0.9,
});
const parameters = [...parametersOf(network).values()];
const patches = (config.resolution / config.patchSize) ** 2;
const [values, shown] = [3 * config.patchSize ** 2, patches - Math.floor(patches * config.maskRatio)];

const step = compile(
  (pair: Record<"first" | "shown" | "visible" | "gap", Tensor>) =>
    gradients(network.predict(pair).square().mean(), parameters),
  { weights: "changing" },
);
const [one, two] = [1, 2].map((batch) =>
  step.estimate({
    first: full([batch, patches, values], 0),
    shown: full([batch, shown, values], 0),
    visible: full([batch, shown], 0, "int32"),
    gap: full([batch], 1),
  }),
);
const count = parameters.reduce((sum, { size }) => sum + size, 0);
console.log(
  JSON.stringify({
    parameters: count,
    flopsPerPair: one.flops,
    bytesForOnePair: one.bytes,
    bytesForEachMore: two.bytes - one.bytes,
  }),
);
