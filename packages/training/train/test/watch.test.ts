import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RunWatcher, train } from "@reverie/train/node";
import { expect, test } from "vitest";
import { makeRecipe } from "./fixture.js";
import { newFolder, rowsIn } from "./support.js";

const lossesOf = ({ plots }) => plots.find(({ title }) => title === "loss").series[0].points.map(([, loss]) => loss);
const logged = (out) => rowsIn(out).flatMap(({ loss }) => loss ?? []);

test("follows a run while it trains, after it ends, and when it is replaced", async () => {
  const out = newFolder();
  const watcher = new RunWatcher(out);
  const during = [];
  const preview = async () => {
    during.push(await watcher.read());
    return [{ title: "A line", series: [{ name: "y", points: [[0, 1]] }] }];
  };
  await train(makeRecipe({}, { preview }), { out, steps: 30 });
  expect(during[0]).toMatchObject({ status: "in progress", title: "Toy", metric: "loss" });

  const after = await watcher.read();
  expect(after).toMatchObject({ status: "finished", step: 30, secondsLeft: undefined });
  expect(after.previews).toEqual([{ title: "A line", step: 30, path: "previews/step-0000030-1.svg" }]);
  expect(lossesOf(after)).toEqual(logged(out));

  await train(makeRecipe(), { out, steps: 40, seed: 1, force: true });
  expect(lossesOf(await watcher.read())).toEqual(logged(out));
});

test("a killed run is stopped, and its half-written row waits", async () => {
  const out = newFolder();
  await train(makeRecipe(), { out, steps: 2 });
  const status = join(out, "status.json");
  writeFileSync(status, readFileSync(status, "utf8").replace("finished", "in progress"));
  appendFileSync(join(out, "metrics.jsonl"), '{"step":3,"seconds":1,"lo');
  const watcher = new RunWatcher(out);
  expect(await watcher.read()).toMatchObject({ status: "stopped", step: 2 });
  appendFileSync(join(out, "metrics.jsonl"), 'ss":0.5}\n');
  expect(lossesOf(await watcher.read()).at(-1)).toBe(0.5);
});
