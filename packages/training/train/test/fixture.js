import { saveModelFolder, weightsOf } from "@reverie/checkpoint";
import { BatchNorm, dropout, Linear, mse } from "@reverie/nn";
import { compile, randomKey, relu, tensor, Variable, variablesOf } from "@reverie/tensor";

/** Rows of x, and a fixed function of them. */
export function makeBatch(key, size) {
  const random = key.random();
  const x = Float32Array.from({ length: size * 4 }, () => random.normal());
  const y = Float32Array.from({ length: size }, (_, i) => Math.abs(x[4 * i]) - x[4 * i + 1]);
  return { x: tensor(x, [size, 4]), y: tensor(y, [size, 1]), origin: [random.uniform()] };
}

/** Has every kind of state that a resume must carry: batch norm, dropout, statistics, a start hook and a late critic. */
export function makeRecipe(settings = {}, changes = {}) {
  const key = randomKey(1);
  const model = {
    first: new Linear(4, 16, {}, key.fold("first")),
    norm: new BatchNorm(16),
    last: new Linear(16, 1, {}, key.fold("last")),
    seen: new Variable([]),
  };
  const critic = new Linear(1, 1, {}, key.fold("critic"));
  const predict = (x, mode) =>
    model.last.forward(dropout(relu(model.norm.forward(model.first.forward(x), mode)), 0.1, mode));
  const error = compile(({ x, y }) => mse(predict(x), y), { weights: "changing" });
  const save = (folder, step) =>
    saveModelFolder(folder, { kind: "toy", settings: {}, step }, weightsOf(variablesOf(model)));
  return {
    title: "Toy",
    model,
    auxiliary: critic,
    settings: { rate: 0.02, batch: 8, validateEvery: 10, ...settings },
    identity: { data: "toy" },
    save,
    batches: ({ key, batchSize }) => ({ batch: (n) => makeBatch(key.fold(n), batchSize) }),
    start: async () => model.seen.load(Float32Array.of(1000)),
    objectives: [
      {
        loss({ x, y }, { mode, progress }) {
          const guess = predict(x, mode);
          const loss = mse(guess, y).add(critic.forward(guess).square().mean().mul(progress).mul(0.01));
          return { loss, statistics: { rows: x.eq(x).cast("float32").sum().div(4) }, outputs: { guess } };
        },
        apply: ({ rows }) => model.seen.assign(model.seen.add(rows)),
      },
      {
        name: "critic",
        parameters: critic,
        startsAt: 0.5,
        loss: ({ y }, { outputs }) => ({ loss: mse(critic.forward(outputs.guess), y) }),
      },
    ],
    validation: {
      metric: "loss",
      async run({ key }) {
        const { x, y } = makeBatch(key, 64);
        return { loss: await (await error({ x, y })).item() };
      },
    },
    ...changes,
  };
}

export const EVERY_FEATURE = {
  optimizer: "muon",
  averaging: 0.9,
  clip: 1,
  decay: 0.1,
  schedule: "cosine",
  warmup: 0.1,
};
