import { expect, test, vi } from "vitest";
import * as T from "../src/index.js";
import { usableCores } from "../src/platform/cores.js";
import { createExecutor } from "../src/platform/node.js";
import { expectClose, random } from "./support.js";

const values = async (x) => [...(await x.data())];

test("traces once for each shape and static argument", async () => {
  const fn = vi.fn(({ x }, factor) => ({ scaled: [x.mul(factor)], factor }));
  const scale = T.compile(fn);
  await scale({ x: T.tensor([1, 2]) }, 2);
  const { scaled, factor } = await scale({ x: T.tensor([3, 4]).add(1) }, 2);
  expect([await values(scaled[0]), factor, fn.mock.calls.length]).toEqual([[8, 10], 2, 1]);
  await scale({ x: T.tensor([1, 2]) }, 3);
  await scale({ x: T.tensor([1]) }, 3);
  expect(fn).toHaveBeenCalledTimes(3);
});

test("later reads see an assignment, and assignments commit together or not at all", async () => {
  const [a, b] = [new T.Variable([], { initial: 1 }), new T.Variable([])];
  const step = T.compile((x) => {
    a.assign(a.add(x));
    b.assign(a.mul(10));
    T.commitIf(b.isFinite());
    return b;
  });
  expect(await (await step(T.scalar(2))).item()).toBe(30);
  await step(T.scalar(Number.NaN));
  expect([await a.item(), await b.item()]).toEqual([3, 30]);
});

test("concurrent calls each see the state that the one before left", async () => {
  const count = new T.Variable([], { dtype: "int32" });
  const increase = T.compile(() => count.assign(count.add(1)));
  await Promise.all([increase(), increase(), increase()]);
  expect(await count.item()).toBe(3);
});

test("a function follows weights that change after they were compiled in", async () => {
  const weight = new T.Parameter([2], { initial: 1 });
  const apply = T.compile((x) => x.mul(weight));
  for (const value of [1, 2, 3]) {
    weight.load(Float32Array.of(value, -value));
    expect(await values(await apply(T.tensor([1, 1])))).toEqual([value, -value]);
  }
});

test("a partial assignment writes in place without touching earlier results or other variables", async () => {
  const [cache, copy] = [new T.Variable([2, 3]), new T.Variable([2, 3])];
  const before = await T.compile(() => {
    cache.assign(cache.add(1));
    copy.assign(cache);
    return cache;
  })();
  const write = T.compile((at) => cache.assign(cache.overwrite(1, at, T.tensor([7, 8], [2, 1]))));
  await write(T.scalar(1, "int32"));
  expect(await values(cache)).toEqual([1, 7, 1, 1, 8, 1]);
  expect([await values(before), await values(copy)]).toEqual([Array(6).fill(1), Array(6).fill(1)]);
  await expect(write(T.scalar(3, "int32"))).rejects.toThrow(/do not fit in 3/);
});

test("gradients use the values that the forward pass read, and skip frozen and repeated parameters", async () => {
  const shared = new T.Parameter([], { initial: 3 });
  const model = { a: shared, b: [shared], fixed: T.freeze({ w: new T.Parameter([], { initial: 2 }) }) };
  const loss = ({ a, b, fixed }) => {
    const product = a.mul(b[0]).mul(fixed.w);
    a.assign(T.scalar(100));
    return product;
  };
  const { grads } = await T.compile(() => T.valueAndGrad(loss)(model))();
  expect([...grads.keys()]).toEqual(["a"]);
  expect(await grads.get("a").item()).toBe(12);
  expect([...T.variablesOf(model).keys()]).toEqual(["a", "b.0", "fixed.w"]);
});

test("draws depend only on the key, in and outside compile, and can be supplied", async () => {
  const draw = (key) => T.normal(key.fold("noise").fold(1), [5]);
  const compiled = T.compile(draw);
  const key = T.randomKey(3).fold("step");
  expect(await values(await compiled(key))).toEqual(await values(draw(key)));
  expect(await values(await compiled(key.fold(0)))).not.toEqual(await values(draw(key)));
  expect(await values(await compiled(key.supply({ "noise/1": T.tensor([1, 2, 3, 4, 5]) })))).toEqual([1, 2, 3, 4, 5]);
});

test("draws have their distributions, and neighbouring keys are unrelated", async () => {
  const [a, b] = [0, 1].map((i) => T.normal(T.randomKey(0).fold(i), [40_000]));
  const moments = await values(T.stack([a.mean(), a.square().mean(), a.pow(4).mean().div(3), a.mul(b).mean()]));
  expectClose(moments, [0, 1, 1, 0], 0.04);
  expect((await values(T.choose(T.randomKey(1), 6, 6))).sort()).toEqual([0, 1, 2, 3, 4, 5]);
  // Stored runs resume from these streams, so they may never change.
  expect([...T.randomKey(7).fold("a").fold(2).random().permutation(8)]).toMatchInlineSnapshot(`
    [
      0,
      4,
      5,
      6,
      3,
      7,
      1,
      2,
    ]
  `);
});

test("a job larger than memory is refused before it runs, with its cost known beforehand", async () => {
  const outer = T.compile((x) => x.matmul(x, { transposeB: true }), {
    executor: { ...createExecutor(1), memory: 1e6 },
  });
  expect(outer.estimate(random([1000, 2])).flops).toBe(4e6);
  await expect(outer(random([1000, 2]))).rejects.toThrow(/needs about .* MB of memory.*lower the batch/);
});

test("a profile divides the time by op and by layer", async () => {
  const model = { first: { weight: new T.Parameter([64, 64]) } };
  const step = T.compile((x) => T.valueAndGrad(({ first }) => T.tanh(x.matmul(first.weight)).sum())(model).grads, {
    weights: "changing",
    // The default one comes from the built package, which has a profile of its own.
    executor: createExecutor(1),
  });
  const { profile } = await T.profile(async () => [await step(random([512, 64])), await step(random([512, 64]))]);
  expect(profile.ops.map(({ name }) => name)).toEqual(expect.arrayContaining(["Gemm", "Tanh"]));
  expect(profile.layers[0].name).toBe("first");
  expect(profile.ops.reduce((sum, { ms }) => sum + ms, profile.outsideMs)).toBeCloseTo(profile.totalMs);
});

test("with ticks, a profile counts only the time between those of one loop", async () => {
  const [prepare, step] = [T.tanh, (x) => x.exp()].map((fn) => T.compile(fn, { executor: createExecutor(1) }));
  const { profile } = await T.profile(async (tick) => {
    for (const loop of ["first", "second"]) {
      await prepare(random([512, 64]));
      for (let i = 0; i < 3; i++) {
        await step(random([512, 64]));
        tick(loop);
      }
    }
  });
  expect(profile.ops.map(({ name }) => name)).toContain("Exp");
  expect(profile.ops.map(({ name }) => name)).not.toContain("Tanh");
  expect(profile.outsideMs).toBeGreaterThan(0);
});

test.each([
  [{}, 8],
  [{ "/sys/fs/cgroup/cpu.max": "max 100000", "/sys/devices/system/cpu/smt/active": "1" }, 4],
  [{ "/sys/fs/cgroup/cpu.max": "250000 100000" }, 2],
  [{ "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000", "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000" }, 1],
])("threads follow the cores that are really there: %j", (files, expected) => {
  expect(usableCores((path) => files[path] ?? "", 8)).toBe(expected);
});
