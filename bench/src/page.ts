import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { command, main } from "@reverie/command";
import type { Browser, Page } from "playwright-core";
import { z } from "zod";
import { hostFiles, launchChromium } from "./browser.js";
import { differenceFromNode, gzippedBytes, holdKey, type Seen, seenOn, watchGame } from "./game.js";
import { CLI, median, rounded, run } from "./timing.js";

const KEYS = ["ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"];
const LOADS = 3;
const TAPS = 20;
const COMPARED_FRAMES = 20;
const TIMED_FRAMES = 200;
/** Long enough for the figure to come to rest, so that the next frame is the next key's. */
const REST_MS = 700;

function framesASecond(frames: Seen["frames"]): number {
  return rounded((1000 * (frames.length - 1)) / (frames[frames.length - 1].time - frames[0].time));
}

/** Each load has a browser context of its own, and so an empty cache. */
async function load(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage();
  await watchGame(page);
  await page.goto(url);
  await page.waitForSelector('[data-state="idle"]', { state: "attached" });
  return page;
}

async function measure(browser: Browser, url: string, model: string): Promise<object> {
  const firstFrames: number[] = [];
  for (let i = 0; i < LOADS; i++) {
    const page = await load(browser, url);
    firstFrames.push((await seenOn(page)).frames[0].time);
    await page.close();
  }
  const page = await load(browser, url);
  for (let i = 0; i < TAPS; i++) {
    await holdKey(page, KEYS[i % KEYS.length], 1);
    await page.waitForTimeout(REST_MS);
  }
  const { keys, frames } = await seenOn(page);
  const delays = keys.map((pressed) => (frames.find(({ time }) => time > pressed)?.time ?? Infinity) - pressed);
  const timeAt = async (fps: string): Promise<number> => {
    await page.getByLabel(fps, { exact: true }).check();
    await page.locator("canvas").focus();
    await holdKey(page, KEYS[0], TIMED_FRAMES);
    return framesASecond((await seenOn(page)).frames.slice(-TIMED_FRAMES));
  };
  return {
    device: await page.locator("dt:text('Runs on') + dd").textContent(),
    firstFrameMs: { median: median(firstFrames), slowest: rounded(Math.max(...firstFrames)) },
    keyToFrameMs: { median: median(delays), slowest: rounded(Math.max(...delays)) },
    framesASecond: { setTo20: await timeAt("20"), setTo60: await timeAt("60") },
    levelsFromNode: await differenceFromNode(model, 0, frames.slice(0, COMPARED_FRAMES + 1)),
  };
}

const page = command({
  summary: "Time an exported page in headless Chromium, on a plain file host",
  options: z.strictObject({ model: z.string().default("checkpoints/caddy").describe("A CADDY model") }),
  async run({ model }) {
    const out = await mkdtemp(join(tmpdir(), "reverie-page-"));
    const [browser, host] = [await launchChromium(), await hostFiles(out)];
    try {
      await run(process.execPath, [CLI, "export", "--format", "web", "--model", model, "--out", out]);
      const figures = await measure(browser, host.url, join(out, "model"));
      const gzippedMb = rounded((await gzippedBytes(host.served)) / (LOADS + 1) / 1e6);
      return { chromium: browser.version(), ...figures, gzippedMb };
    } finally {
      await browser.close();
      host.close();
      await rm(out, { recursive: true, force: true });
    }
  },
});

await main(page, { name: "node bench/dist/page.js", version: "0.1.0" });
