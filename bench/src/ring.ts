// Trains each of the three GANs on a ring of eight Gaussians (Metz et al., 2017), and counts the modes that it covers.
// node bench/dist/ring.js [--steps N] [--seeds N] [--kind gan|wgan|wgan-gp]
import { parseArgs } from "node:util";
import { ganObjectives } from "@reverie/gan/node";
import { Linear } from "@reverie/nn";
import {
  compile,
  configureRuntime,
  type Key,
  leakyRelu,
  normal,
  randomKey,
  type Tensor,
  tensor,
} from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";

const MODES = 8;
const RADIUS = 2;
const DEVIATION = 0.05;
const NOISE = 8;
const WIDTH = 64;
const BATCH = 128;
const SCORED = 8000;
/** A mode is covered if it gets this share of its due: samples within three deviations of it. */
const COVERED = 0.2;

const RECIPES = {
  gan: { loss: { kind: "gan", rounds: 1 }, settings: { rate: 1e-3, betas: [0.5, 0.9] } },
  wgan: { loss: { kind: "wgan", rounds: 5, clip: 0.1, criticRate: 1e-3 }, settings: { rate: 1e-3, betas: [0, 0.9] } },
  "wgan-gp": {
    loss: { kind: "wgan-gp", rounds: 3, penalty: 0.1, criticRate: 3e-3 },
    settings: { rate: 1e-3, betas: [0.5, 0.9] },
  },
} as const;

class Perceptron {
  readonly layers: readonly Linear[];

  constructor(inputs: number, outputs: number, key: Key) {
    const widths = [inputs, WIDTH, WIDTH, WIDTH, outputs];
    this.layers = widths.slice(1).map((width, i) => new Linear(widths[i], width, {}, key.fold(i)));
  }

  forward(input: Tensor): Tensor {
    return this.layers.reduce((x, layer, i) => layer.forward(i > 0 ? leakyRelu(x, 0.2) : x), input);
  }
}

const centre = (mode: number): number[] => [Math.cos, Math.sin].map((f) => RADIUS * f((2 * Math.PI * mode) / MODES));

function ring(key: Key, count: number): Tensor {
  const random = key.random();
  const point = (): number[] => centre(random.integer(MODES)).map((at) => at + DEVIATION * random.normal());
  return tensor(Array.from({ length: count }, point).flat(), [count, 2]);
}

async function score(points: Tensor): Promise<{ modes: number; onModes: number }> {
  const values = await points.floats();
  const shares = Array.from({ length: MODES }, (_, mode) => {
    const [x, y] = centre(mode);
    const isNear = (_: number, i: number): boolean =>
      i % 2 === 0 && Math.hypot(values[i] - x, values[i + 1] - y) < 3 * DEVIATION;
    return values.filter(isNear).length / SCORED;
  });
  const onModes = Number(shares.reduce((a, b) => a + b).toFixed(3));
  return { modes: shares.filter((share) => share >= COVERED / MODES).length, onModes };
}

async function trained({ loss, settings }: (typeof RECIPES)[keyof typeof RECIPES], key: Key, steps: number) {
  const [generator, critic] = [
    new Perceptron(NOISE, 2, key.fold("generator")),
    new Perceptron(2, 1, key.fold("critic")),
  ];
  const objectives = ganObjectives({ generator, critic, noiseWidth: NOISE }, loss);
  const step = createTrainStep({ model: generator, objectives, settings: { ...settings, betas: [...settings.betas] } });
  for (let n = 0; n < steps; n++) {
    const real = Array.from({ length: loss.rounds }, (_, round) => ring(key.fold(n).fold(round), BATCH));
    await step([{ real }], { key: key.fold(n), rateShare: Math.min(1, 2 * (1 - n / steps)) });
  }
  await step.dispose();
  return compile((draws: Key) => generator.forward(normal(draws, [SCORED, NOISE])))(key.fold("scored"));
}

const { values } = parseArgs({
  options: {
    steps: { type: "string", default: "5000" },
    seeds: { type: "string", default: "3" },
    kind: { type: "string" },
  },
});
configureRuntime({ threads: 1 });
const rows: object[] = [
  { of: "true points", ...(await score(ring(randomKey(0), SCORED))) },
  { of: "one Gaussian", ...(await score(normal(randomKey(0), [SCORED, 2]).mul(RADIUS / Math.SQRT2))) },
];
for (const [of, recipe] of Object.entries(RECIPES).filter(([kind]) => kind === (values.kind ?? kind))) {
  for (let seed = 0; seed < Number(values.seeds); seed++) {
    rows.push({ of, seed, ...(await score(await trained(recipe, randomKey(seed), Number(values.steps)))) });
  }
}
console.log(JSON.stringify(rows));
