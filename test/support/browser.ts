import { afterAll } from "vitest";
import { findChromium, launchChromium } from "../../bench/dist/browser.js";
import { missing } from "./shared.js";

/** For `describe.skipIf`. */
export const noChromium = missing(findChromium() ?? "");

/** Opens pages in one Chromium, which starts with the first and is closed after the test file. */
export function usePages(options?: { webgpu?: boolean }) {
  let browser: ReturnType<typeof launchChromium> | undefined;
  afterAll(async () => (await browser)?.close());
  return async (settings = {}) => {
    browser ??= launchChromium(options);
    const page = await (await browser).newPage(settings);
    page.setDefaultTimeout(200_000);
    return page;
  };
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** RGB */
  readonly data: Uint8Array;
}

export async function pixelsOf(canvas): Promise<Picture> {
  const { width, height, text } = await canvas.evaluate((element) => {
    const { width, height, data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    return { width, height, text: data.filter((_, i) => i % 4 < 3).join() };
  });
  return { width, height, data: Uint8Array.from(text.split(","), Number) };
}

export const largestDifference = (a: Picture, b: Picture) =>
  a.data.length === b.data.length ? a.data.reduce((most, x, i) => Math.max(most, Math.abs(x - b.data[i])), 0) : 255;

/** The middle of the pixels that are like a colour, or by default of those that are not grey. */
export function centreOf({ width, data }: Picture, isPart = (rgb) => Math.max(...rgb) - Math.min(...rgb) > 60) {
  let [x, y, area] = [0, 0, 0];
  for (let pixel = 0; pixel < data.length / 3; pixel++) {
    if (!isPart([...data.subarray(3 * pixel, 3 * pixel + 3)])) continue;
    [x, y, area] = [x + (pixel % width) + 0.5, y + Math.floor(pixel / width) + 0.5, area + 1];
  }
  return { x: x / area, y: y / area, area };
}
