import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkMedia } from "@reverie/media";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hostFiles } from "../../../bench/dist/browser.js";
import { differenceFromNode, gzippedBytes, holdKey, moreFrames, seenOn, watchGame } from "../../../bench/dist/game.js";
import { centreOf, largestDifference, noChromium, pixelsOf, usePages } from "../../../test/support/browser.js";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";
import { bundled, settled } from "./support.js";

const folder = scratchFolder();
const out = join(folder, "page");
const model = bundled("caddy");
const newPage = usePages();
const newGpuPage = usePages({ webgpu: true });
const exportTo = (place: string, ...flags: string[]) => [
  "export",
  "--format",
  "web",
  "--model",
  model,
  "--out",
  place,
  ...flags,
];
const SEED = 3;

beforeAll(() => cliJson(exportTo(out)));

test("an export replaces an earlier one, keeps other files, and refuses a folder that is not its own", async () => {
  const site = join(folder, "site");
  mkdirSync(site);
  writeFileSync(join(site, "index.html"), "mine");
  expect(await runCli(exportTo(site))).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(readFileSync(join(site, "index.html"), "utf8")).toBe("mine");

  writeFileSync(join(out, "CNAME"), "kept");
  writeFileSync(join(out, "assets/stale.js"), "");
  await cliJson(exportTo(out));
  expect([existsSync(join(out, "CNAME")), existsSync(join(out, "assets/stale.js"))]).toEqual([true, false]);
  expect(readdirSync(join(out, "model"))).toEqual(["config.json", "model.safetensors"]);

  const failed = await runCli(exportTo(join(folder, "never"), "--from", "nothing.mp4"));
  expect([failed.status, existsSync(join(folder, "never"))]).toEqual([2, false]);
});

describe.skipIf(noChromium)("the exported page", () => {
  const hosts = [];
  afterAll(() => {
    for (const host of hosts) host.close();
  });

  async function load(page, query = "", options = {}) {
    const host = await hostFiles(out, options);
    const requests: string[] = [];
    hosts.push(host);
    page.context().on("request", (request) => requests.push(request.url()));
    await watchGame(page);
    await page.goto(`${host.url}?seed=${SEED}${query}`);
    await settled(page);
    return { host, page, requests, device: await page.locator("dt:text('Runs on') + dd").textContent() };
  }

  /** Over the first frames after the opening, with four keys among them. */
  async function differenceOn(page, count = 20) {
    for (const key of ["ArrowLeft", "ArrowUp", "d", "s"]) await holdKey(page, key, count / 4);
    const frames = (await seenOn(page)).frames.slice(0, count + 1);
    expect(frames).toHaveLength(count + 1);
    expect(largestDifference({ data: frames[0].pixels }, { data: frames[1].pixels })).toBeGreaterThan(50);
    return differenceFromNode(model, SEED, frames);
  }

  describe("on an old file host", () => {
    let [host, page, requests, device] = [];
    beforeAll(async () => {
      ({ host, page, requests, device } = await load(await newPage({ hasTouch: true }), "", { knowsWasm: false }));
    });
    afterAll(() => page?.close());
    const canvas = () => page.locator("canvas");

    /** Waits for the game to stand still, which is when the page stops making frames. */
    async function rest() {
      const count = () => page.evaluate("seen.frames.length");
      for (let before = -1; before !== (await count()); await page.waitForTimeout(400)) before = await count();
      return centreOf(await pixelsOf(canvas()));
    }

    async function expectMove(direction: string, steer: () => Promise<void>) {
      const before = await rest();
      await steer();
      const after = await rest();
      const [dx, dy] = [after.x - before.x, after.y - before.y];
      const moved = Math.abs(dx) > Math.abs(dy) ? (dx < 0 ? "left" : "right") : dy < 0 ? "up" : "down";
      expect([moved, Math.hypot(dx, dy) > 1]).toEqual([direction, true]);
    }

    test("gives Node's frames on single-threaded WASM", async () => {
      expect(device).toBe("WASM");
      expect(await differenceOn(page)).toBeLessThanOrEqual(2);
    });

    test("fetches under 12 MB, all from its own folder, and not the WebGPU runtime", async () => {
      expect(requests.filter((url) => !url.startsWith(host.url))).toEqual([]);
      expect([...new Set(host.served)].filter((file) => file.endsWith(".wasm"))).toEqual([
        expect.not.stringMatching(/asyncify/),
      ]);
      expect(await gzippedBytes(host.served)).toBeLessThan(12e6);
    });

    test("moves the figure by each arrow key", async () => {
      for (const key of ["Left", "Up", "Right", "Down"])
        await expectMove(key.toLowerCase(), () => holdKey(page, `Arrow${key}`, 2));
    });

    test("moves it by touch, by a drag and by a gamepad", async () => {
      await expectMove("left", () => page.getByRole("button", { name: "Move left" }).tap());
      await expectMove("up", async () => {
        const { x, y } = await canvas().boundingBox();
        await page.mouse.move(x + 100, y + 100);
        await page.mouse.down();
        await Promise.all([moreFrames(page, 2), page.mouse.move(x + 105, y + 40)]);
        await page.mouse.up();
      });
      // No gamepad can be plugged into a headless browser, so this stands in for the browser's report of one.
      const tilt = (axes: number[]) =>
        page.evaluate((axes) => {
          navigator.getGamepads = () => [null, { connected: true, axes, buttons: [] }];
          dispatchEvent(new Event("gamepadconnected"));
        }, axes);
      await expectMove("right", async () => {
        await Promise.all([moreFrames(page, 2), tilt([0.9, 0.1])]);
        await tilt([0, 0]);
      });
    });

    test("resets, and records a video", async () => {
      await rest();
      const before = await pixelsOf(canvas());
      await holdKey(page, "r", 1);
      expect((await seenOn(page)).frames.at(-1).action).toBeUndefined();
      expect(largestDifference(await pixelsOf(canvas()), before)).toBeGreaterThan(50);

      await page.getByRole("button", { name: "Record" }).click();
      await holdKey(page, "ArrowLeft", 8);
      await holdKey(page, "ArrowRight", 8);
      await rest();
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("button", { name: "Save" }).click(),
      ]);
      const video = join(folder, download.suggestedFilename());
      await download.saveAs(video);
      const { width, frames } = await checkMedia(video);
      expect([width, frames > 1]).toEqual([512, true]);
    });
  });

  test("gives Node's frames on threaded WASM, where the host isolates it", async () => {
    const { page, device } = await load(await newPage(), "&threads=2", { isolated: true });
    expect(device).toBe("WASM, 2 threads");
    expect(await differenceOn(page)).toBeLessThanOrEqual(2);
    await page.close();
  });

  test("passes over a GPU in software, and does without a WebGPU runtime that the host has dropped", async () => {
    const page = await newGpuPage();
    expect((await load(page)).device).toBe("WASM");
    await page.context().route(/asyncify.*\.wasm$/, (route) => route.fulfill({ status: 404 }));
    expect((await load(page, "&device=webgpu")).device).toBe("WASM");
    expect(await page.locator(".notes").textContent()).toMatch(/^WebGPU failed .* so WASM takes over$/s);
    await page.close();
  });

  test("gives Node's frames on WebGPU", async () => {
    const { page, device } = await load(await newGpuPage(), "&device=webgpu");
    expect(await differenceOn(page, 4)).toBeLessThanOrEqual(2);
    expect([device, await page.locator(".notes").textContent()]).toEqual(["WebGPU", ""]);
    await page.close();
  });
});
