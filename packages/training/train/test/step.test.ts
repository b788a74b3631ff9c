import { mse } from "@reverie/nn";
import { Parameter, randomKey, tensor, Variable, variablesOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { createTrainStep, TrainingSettings } from "../src/index.js";
import { rateShare } from "../src/schedule.js";
import { Stepper } from "../src/step.js";
import { makeBatch, makeRecipe } from "./fixture.js";

const SHAPES = { wide: [2, 3], bias: [3], tall: [4, 2], kernel: [2, 1, 3], table: [3, 3] };
const random = randomKey(3).random();
const draw = () =>
  Object.values(SHAPES).map((shape) => Array.from({ length: shape.reduce((a, b) => a * b) }, () => random.normal()));
const START = draw();
const GRADIENTS = [draw(), draw(), draw()];

const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
const times = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, x, k) => sum + x * b[k][j], 0)));

function newtonSchulz(values, rows) {
  const columns = values.length / rows;
  const scaled = values.map((value) => value / Math.hypot(...values));
  let x = Array.from({ length: rows }, (_, i) => scaled.slice(i * columns, (i + 1) * columns));
  for (let round = 0; round < 5; round++) {
    const gram = times(x, transpose(x));
    const cubed = times(gram, x);
    const fifth = times(gram, cubed);
    x = x.map((row, i) => row.map((value, j) => 3.4445 * value - 4.775 * cubed[i][j] + 2.0315 * fifth[i][j]));
  }
  return x.flat().map((value) => value * 0.2 * Math.sqrt(Math.max(rows, columns)));
}

/** The papers' formulas, one number at a time. */
function reference({ optimizer, rate, betas: [b1, b2], epsilon, amsgrad, decay, clip, momentum, averaging }) {
  return Object.entries(SHAPES).map(([name, shape], p) => {
    let w = START[p];
    let [m, v, average] = [w.map(() => 0), w.map(() => 0), w];
    let divisor = v;
    const lambda = shape.length > 1 ? decay : 0;
    GRADIENTS.forEach((all, t) => {
      const scale = clip ? Math.min(1, clip / Math.hypot(...all.flat())) : 1;
      const g = all[p].map((x, i) => x * scale + (optimizer === "adam" ? lambda * w[i] : 0));
      let step: number[];
      if (optimizer === "muon" && shape.length > 1 && name !== "table") {
        m = m.map((x, i) => momentum * x + g[i]);
        step = newtonSchulz(
          m.map((x, i) => momentum * x + g[i]),
          shape[0],
        );
      } else {
        m = m.map((x, i) => b1 * x + (1 - b1) * g[i]);
        v = v.map((x, i) => b2 * x + (1 - b2) * g[i] ** 2);
        divisor = v.map((x, i) => (amsgrad ? Math.max(x, divisor[i]) : x));
        step = m.map((x, i) => x / (1 - b1 ** (t + 1)) / (Math.sqrt(divisor[i] / (1 - b2 ** (t + 1))) + epsilon));
      }
      w = w.map((x, i) => x * (optimizer === "adam" ? 1 : 1 - rate * lambda) - rate * step[i]);
      const kept = Math.min(averaging, t / (t + 9));
      average = average.map((x, i) => kept * x + (1 - kept) * w[i]);
    });
    return { w, average };
  });
}

const near = (values) => [...values].map((value) => expect.closeTo(value, 4));
const valuesOf = (variables) => Promise.all([...variables.values()].map(async (x) => [...(await x.data())]));

test.each([
  {},
  { epsilon: 0.1, betas: [0.5, 0.9] },
  { amsgrad: true, betas: [0.5, 0.3] },
  { decay: 0.3 },
  { optimizer: "adamw", decay: 0.3 },
  { clip: 5.5, epsilon: 0.5, averaging: 0.15 },
  { optimizer: "muon", decay: 0.3, clip: 1 },
])("three updates match the formulas with %j", async (given) => {
  const settings = TrainingSettings.parse({ rate: 0.1, ...given });
  const parameters = Object.values(SHAPES).map(
    (shape, p) => new Parameter(shape, { initial: () => Float32Array.from(START[p]) }),
  );
  const model = Object.fromEntries(Object.keys(SHAPES).map((name, p) => [name, parameters[p]]));
  const loss = (slopes) => ({ loss: parameters.map((w, p) => w.mul(slopes[p]).sum()).reduce((a, b) => a.add(b)) });
  const stepper = new Stepper({ model, settings, objectives: [{ loss, adamOnly: /table/ }] });
  for (const all of GRADIENTS) {
    const { metrics } = await stepper.run([all.map((values, p) => tensor(values, parameters[p].shape))]);
    expect(metrics.gradientNorm).toBeCloseTo(Math.hypot(...all.flat()), 4);
  }
  const expected = reference(settings);
  expect(await valuesOf(parameters)).toEqual(expected.map(({ w }) => near(w)));
  const averages = [...(await stepper.averages()).values()].map((values) => [...values]);
  expect(averages).toEqual(settings.averaging ? expected.map(({ average }) => near(average)) : []);
});

test("micro-batches give the update of their union, and statistics are summed and applied once", async () => {
  const { x, y } = makeBatch(randomKey(0), 8);
  const run = async (parts) => {
    const model = { w: new Parameter([4, 1], { initial: 0.3 }), total: new Variable([4]), updates: new Variable([]) };
    const objective = {
      loss: (batch) => ({ loss: mse(batch.x.matmul(model.w), batch.y), statistics: { sum: batch.x.sum(0) } }),
      apply({ sum }) {
        model.total.assign(sum);
        model.updates.assign(model.updates.add(1));
      },
    };
    const step = createTrainStep({ model, settings: { rate: 0.1, epsilon: 1 }, objectives: [objective] });
    const { metrics } = await step(x.split(parts, 0).map((rows, i) => ({ x: rows, y: y.split(parts, 0)[i] })));
    return [...(await valuesOf(variablesOf(model))).flat(), metrics.loss, metrics.gradientNorm];
  };
  expect(await run(4)).toEqual(near(await run(1)));
});

test.each([1, 2])("a step of %i micro-batches with a NaN changes nothing", async (count) => {
  const stepper = new Stepper(makeRecipe({ averaging: 0.9 }));
  const good = makeBatch(randomKey(0), 4);
  const bad = { ...good, x: tensor(new Float32Array(16).fill(Number.NaN), [4, 4]) };
  expect((await stepper.run([good, good].slice(-count))).skipped).toBe(false);
  const before = await valuesOf(stepper.variables);
  expect((await stepper.run([good, bad].slice(-count))).skipped).toBe(true);
  expect(await valuesOf(stepper.variables)).toEqual(before);
});

test("a finite loss with an infinite gradient is skipped", async () => {
  const model = { w: new Parameter([1]) };
  const step = createTrainStep({ model, objectives: [{ loss: () => ({ loss: model.w.sqrt().sum() }) }] });
  expect(await step([{}])).toMatchObject({ skipped: true, metrics: { loss: 0 } });
});

test("a later objective starts at its share of the run, has its own rate and sees the new weights", async () => {
  const [a, b] = [new Parameter([]), new Parameter([])];
  const second = { name: "b", parameters: [b], startsAt: 0.5, settings: { rate: 10 } };
  const step = createTrainStep({
    model: { a },
    settings: { rate: 1 },
    objectives: [
      { loss: () => ({ loss: a.add(b), outputs: { before: a.mul(2) } }) },
      { ...second, loss: (_, { outputs }) => ({ loss: b.neg(), metrics: { a, before: outputs.before } }) },
    ],
  });
  expect((await step([{}], { progress: 0.4 })).metrics).not.toHaveProperty("b/loss");
  const { metrics } = await step([{}], { progress: 0.5 });
  expect([metrics["b/a"], metrics["b/before"], await b.item()]).toEqual(near([-2, -2, 10]));
});

test("only a new phase traces the loss again, and each micro-batch draws from its own key", async () => {
  const recipe = makeRecipe();
  const phases = [];
  const loss = (batch, context) => phases.push(context.phase) && recipe.objectives[0].loss(batch, context);
  const step = createTrainStep({
    ...recipe,
    phase: (progress) => (progress < 0.5 ? "early" : "late"),
    objectives: [{ loss }],
  });
  for (const progress of [0, 0.2, 0.6, 0.8])
    await step([makeBatch(randomKey(progress), 4)], { progress, rateShare: 1 - progress });
  expect(phases).toEqual(["early", "late"]);

  const [batch, options] = [makeBatch(randomKey(0), 4), { key: randomKey(0), rateShare: 0 }];
  const [once, twice] = [await step([batch], options), await step([batch, batch], options)];
  expect(twice.metrics.loss).not.toBeCloseTo(once.metrics.loss, 4);
});

describe("schedules", () => {
  const shares = (given) =>
    [0, 1, 2, 3].map((i) => rateShare(TrainingSettings.parse(given), { from: i / 4, to: (i + 1) / 4 }));

  test.each([
    [{}, [1, 1, 1, 1]],
    [{ schedule: "cosine" }, [1, 0.85355, 0.5, 0.14645]],
    [{ schedule: "linear", finalRate: 0.2 }, [1, 0.8, 0.6, 0.4]],
    [{ schedule: "cooldown" }, [1, 1, 1, 0.83333]],
    [{ drops: [0.25, 0.7], dropFactor: 0.5 }, [1, 0.5, 0.5, 0.25]],
    [{ schedule: "linear", warmup: 0.5 }, [0.5, 1, 1, 0.5]],
    [{ schedule: "cosine", warmup: 1 }, [0.25, 0.5, 0.75, 1]],
  ])("%j", (given, expected) => expect(shares(given)).toEqual(near(expected)));
});

test.each(["adam", "muon"])(
  "%s takes small steps however faint the gradient, as a dying layer's is",
  async (optimizer) => {
    const w = new Parameter([8, 8], { initial: 0 });
    const objectives = [{ loss: (slope) => ({ loss: w.mul(slope).sum() }) }];
    const stepper = new Stepper({ model: { w }, settings: { optimizer, rate: 0.1 }, objectives });
    for (let exponent = -40; exponent <= -8; exponent++) {
      await stepper.run([tensor(new Float32Array(64).fill(3 * 10 ** exponent), [8, 8])]);
      expect(Math.max(...(await w.data()).map(Math.abs)), `at 3e${exponent}`).toBeLessThan(1);
    }
  },
);
