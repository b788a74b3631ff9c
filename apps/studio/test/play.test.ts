import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeVideo } from "@reverie/media";
import { beforeAll, describe, expect, test } from "vitest";
import { holdKey } from "../../../bench/dist/game.js";
import { centreOf, noChromium, pixelsOf, usePages } from "../../../test/support/browser.js";
import { runCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";
import { settled, startServing, worldFrames } from "./support.js";

const cwd = scratchFolder();
const newPage = usePages();
const frames = worldFrames("walker", 0, 600);

beforeAll(async () => {
  await writeVideo(join(cwd, "my walk.mp4"), frames);
  await writeVideo(join(cwd, "still.mp4"), Array(150).fill(frames[0]));
});

test("footage that will not work is told so, with no address and no run", async () => {
  const { status, stderr } = await runCli(["play", "still.mp4", "--port", "0"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/still\.mp4: nothing moves/)]);
  expect(stderr).not.toContain("http");
  expect(existsSync(join(cwd, "runs"))).toBe(false);
});

describe.skipIf(noChromium)("a video", () => {
  const run = join(cwd, "runs/my walk");

  test("is playable while it improves, and Ctrl-C leaves a run and a page", async () => {
    const page = await newPage();
    const { url, child, finished } = await startServing(["play", "my walk.mp4", "--steps", "1000", "--json"], { cwd });
    await page.goto(url);
    const trained = page.locator("dt:text('Trained') + dd");
    const first = await trained.textContent();
    await page.getByText("Still learning").waitFor();
    await trained.filter({ hasNotText: new RegExp(`^${first}$`) }).waitFor();
    await settled(page);

    const places = [];
    for (const key of ["ArrowLeft", "ArrowRight"]) {
      await holdKey(page, key, 8);
      places.push(centreOf(await pixelsOf(page.locator("canvas"))).x);
    }
    expect(places[1] - places[0]).toBeGreaterThan(4);

    child.kill("SIGINT");
    const { status, stdout, stderr } = await finished;
    expect(stderr).toMatch(/the camera is fixed[\s\S]*using the whole picture at 64x64 and 10 frames a second/);
    const result = JSON.parse(stdout);
    expect([status, result.status, result.page]).toEqual([0, "interrupted", "runs/my walk/web/index.html"]);
    expect(Object.keys(result.keys)).toEqual(expect.arrayContaining(["left", "right", "up", "down"]));
    const weights = (folder: string) => readFileSync(join(run, folder, "model.safetensors"));
    expect(weights("web/model").equals(weights("."))).toBe(true);
    await page.getByRole("alert").getByText("The server does not answer").waitFor();
  });

  test("is not trained over, and its run opens again", async () => {
    const again = await runCli(["play", "my walk.mp4"], { cwd });
    expect([again.status, again.stderr]).toEqual([2, expect.stringContaining("holds a run")]);
    const { url } = await startServing(["play", run]);
    const { mode, entries } = await (await fetch(`${url}catalog.json`)).json();
    expect([mode, entries]).toEqual(["play", [expect.objectContaining({ name: "my walk", ability: "play" })]]);
  });
});
