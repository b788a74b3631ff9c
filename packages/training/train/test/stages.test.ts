import { existsSync } from "node:fs";
import { join } from "node:path";
import { saveModelFolder } from "@reverie/checkpoint";
import { expect, test } from "vitest";
import { trainInStages } from "../src/node/index.js";
import { newFolder } from "./support.js";

/** Stages that record what they are given, and each take 90 seconds by their own account. */
function recording(onTrain = (_name: string) => {}) {
  const calls = [];
  const stages = Object.entries({ first: 1, second: 2, last: 1 }).map(([name, share]) => ({
    name,
    share,
    async train(options, previous) {
      calls.push({ name, previous, ...options });
      onTrain(name);
      return { status: "finished", folder: options.out, seconds: 90 };
    },
  }));
  return { calls, stages };
}

test("stages share the minutes, make up for an overrun, and only the last one pauses", async () => {
  const [out, { calls, stages }] = [newFolder(), recording()];
  const result = await trainInStages(stages, { out, minutes: 4, stopAt: 5 });
  expect(calls).toMatchObject([
    { out: join(out, "first"), previous: undefined, minutes: 1, stopAt: undefined },
    { out: join(out, "second"), previous: join(out, "first"), minutes: 2, stopAt: undefined },
    { out, previous: join(out, "second"), minutes: 1, stopAt: 5 },
  ]);
  expect(calls[2].startedAt - calls[1].startedAt).toBeGreaterThanOrEqual(30_000);
  expect(Object.keys(result.earlier)).toEqual(["first", "second"]);
});

test("an interruption starts no further stage, and a new run removes the later stages of an old one", async () => {
  const [out, controller] = [newFolder(), new AbortController()];
  await saveModelFolder(join(out, "second"), { kind: "toy", settings: {} }, new Map());
  const { calls, stages } = recording(() => controller.abort());
  await expect(trainInStages(stages, { out })).rejects.toThrow(/second: holds a model/);
  expect(await trainInStages(stages, { out, force: true, signal: controller.signal })).toMatchObject({
    status: "interrupted",
  });
  expect(calls).toHaveLength(1);
  expect(existsSync(join(out, "second", "config.json"))).toBe(false);
});
