import { beforeAll, expect, test } from "vitest";
import type { Executor } from "../src/index.js";

/** What every executor with a store must do. `T` is the engine, from source or built. */
export function describeState(T, open) {
  let executor: Executor;
  /** Values that crossed between the host and the device, and copies that the device holds. */
  let [crossed, held] = [0, 0];
  beforeAll(async () => {
    const inner = await open();
    const watch = (value) => {
      if (ArrayBuffer.isView(value)) {
        crossed += value.length;
        return value;
      }
      const { read, release } = value;
      held++;
      return Object.assign(value, { read: () => read().then(watch), release: () => release().then(() => held--) });
    };
    const write = inner.store.write.bind(inner.store);
    inner.store.write = (data, shape) => write(watch(data), shape).then(watch);
    const prepare = async (...graph) => {
      const program = await inner.prepare(...graph);
      const run = async (values) =>
        (await program.run(values.map((x) => (ArrayBuffer.isView(x) ? watch(x) : x)))).map(watch);
      return { run, dispose: () => program.dispose() };
    };
    executor = { ...inner, prepare };
  });
  const compile = (fn, options = {}) => T.compile(fn, { executor, ...options });
  const valuesOf = async (x) => [...(await x.data())];

  test("weights and moments cross once, however many steps there are", async () => {
    const [weight, moment, fixed] = [
      new T.Parameter([20, 30], { initial: 1 }),
      new T.Variable([600]),
      new T.Variable([30], { initial: 2 }),
    ];
    const step = compile(
      (rate) => {
        const loss = weight.mul(fixed).sum();
        moment.assign(moment.add(T.gradients(loss, [weight])[0].reshape([600])));
        weight.assign(weight.sub(moment.mul(rate).reshape([20, 30])));
        return loss;
      },
      { weights: "changing" },
    );
    await step(T.scalar(0.5));
    crossed = 0;
    const losses = [];
    for (let i = 0; i < 3; i++) losses.push(await (await step(T.scalar(0.5))).item());
    expect(losses).toEqual([0, -2400, -6000]);
    expect(crossed).toBe(3 * 2);
    expect(await valuesOf(weight)).toEqual(Array(600).fill(-9));
    expect(held).toBe(3);
    await step.dispose();
    expect(held).toBe(0);
    expect(await valuesOf(moment)).toEqual(Array(600).fill(8));
  });

  test("a cache is written where it is", async () => {
    const cache = new T.Variable([2, 50]);
    const append = compile((at, column) => {
      cache.assign(cache.overwrite(1, at, column));
      return cache.sum();
    });
    const call = async (at) => (await append(T.scalar(at, "int32"), T.tensor([at, 10], [2, 1]))).item();
    await call(0);
    crossed = 0;
    expect([await call(1), await call(2)]).toEqual([21, 33]);
    expect(crossed).toBe(2 * 5);
    await expect(call(50)).rejects.toThrow(/do not fit in 50/);
    expect((await valuesOf(cache)).slice(0, 4)).toEqual([0, 1, 2, 0]);
    await append.dispose();
    expect(held).toBe(0);
  });

  test("a false condition keeps the old values, except those assigned always", async () => {
    const [kept, count, flag] = [
      new T.Variable([2]),
      new T.Variable([], { dtype: "int32" }),
      new T.Variable([3], { dtype: "bool" }),
    ];
    const step = compile((x) => {
      kept.assign(x);
      flag.assign(flag.not());
      count.assign(count.add(1), { always: true });
      T.commitIf(x.sum().gt(0));
    });
    await step(T.tensor([1, 2]));
    await step(T.tensor([-1, -2]));
    expect(await Promise.all([kept, count, flag].map(valuesOf))).toEqual([[1, 2], [2], [1, 1, 1]]);
    await step.dispose();
    expect(held).toBe(0);
  });

  test("two variables with one value, and a swap, stay apart", async () => {
    const [a, b, c] = [1, 2, 3].map((initial) => new T.Variable([2], { initial }));
    const step = compile(() => {
      const [oldA, oldB] = [T.stopGradient(a), T.stopGradient(b)];
      for (const x of [b, c]) x.assign(oldA);
      a.assign(oldB);
    });
    await step();
    c.load(Float32Array.of(7, 7));
    await step();
    expect(await Promise.all([a, b, c].map(valuesOf))).toEqual([
      [1, 1],
      [2, 2],
      [2, 2],
    ]);
    await step.dispose();
  });

  test("loads, constants and the CPU all see the latest values", async () => {
    const x = new T.Variable([2], { initial: 1 });
    const double = compile(() => x.assign(x.mul(2)));
    const [baked, onCpu] = [compile(() => x.add(1)), T.compile(() => x.assign(x.add(1)))];
    await double();
    expect(await valuesOf(await baked())).toEqual([3, 3]);
    await double();
    await onCpu();
    await double();
    expect(await valuesOf(await baked())).toEqual([11, 11]);
    x.load(Float32Array.of(4, 5));
    await double();
    expect(await valuesOf(x)).toEqual([8, 10]);
    for (const fn of [double, baked, onCpu]) await fn.dispose();
    expect(held).toBe(0);
  });

  test("values outlive the plan that made them", async () => {
    const total = new T.Variable([]);
    const [first, other] = [compile((x) => total.assign(total.add(x.sum()))), new T.Variable([])];
    const either = compile((n) => (n === 0 ? total : other).assign(total.add(1)));
    for (let n = 0; n < 8; n++) await either(n);
    await first(T.tensor([2, 3]));
    expect(await total.item()).toBe(6);
    for (const fn of [first, either]) await fn.dispose();
  });
}
