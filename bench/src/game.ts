import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { Caddy } from "@reverie/caddy";
import { tensorToClips } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import type { Page } from "playwright-core";
import { z } from "zod";

/** Notes each frame that the Play view draws, as its canvas then holds it, and each key. Times are the page's. */
const WATCH = `
  window.seen = { frames: [], keys: [] };
  addEventListener("keydown", ({ timeStamp }) => seen.keys.push(timeStamp), true);
  addEventListener("reverie-frame", ({ target, detail }) => {
    const time = performance.now();
    const image = seen.frames.length <= 64 && target.getContext("2d").getImageData(0, 0, target.width, target.height);
    seen.frames.push({ time, action: detail.action, image });
  });`;
const READ = `({ ...seen, frames: seen.frames.map(({ image, ...frame }) =>
  ({ ...frame, pixels: image ? Array.from(image.data.filter((_, i) => i % 4 < 3)).join() : "" })) })`;

const Seen = z.object({
  keys: z.array(z.number()),
  frames: z.array(
    z.object({
      time: z.number(),
      action: z.int().optional(),
      pixels: z.string().transform((text) => Uint8Array.from(text.split(","), Number)),
    }),
  ),
});
export type Seen = z.output<typeof Seen>;

export const watchGame = async (page: Page): Promise<void> => void (await page.addInitScript(WATCH));
export const seenOn = async (page: Page): Promise<Seen> => Seen.parse(await page.evaluate(READ));

/** Resolves once the page has drawn this many more frames. */
export async function moreFrames(page: Page, count: number): Promise<void> {
  await page.evaluate(`new Promise((resolve) => {
    let left = ${count};
    addEventListener("reverie-frame", () => --left === 0 && resolve());
  })`);
}

export async function holdKey(page: Page, key: string, frames: number): Promise<void> {
  const drawn = moreFrames(page, frames);
  await page.keyboard.down(key);
  await drawn;
  await page.keyboard.up(key);
}

/** Plays the same seed and actions in Node, and gives the largest difference of any pixel, in levels of 255. */
export async function differenceFromNode(folder: string, seed: number, frames: Seen["frames"]): Promise<number> {
  const model = await Caddy.load(folder);
  let largest = 0;
  for (const { action, pixels } of frames) {
    const [[{ data }]] = await tensorToClips(
      await (action ? model.step(action) : model.reset({ key: randomKey(seed) })),
    );
    if (data.length !== pixels.length) throw new Error("the page's frame has another size than the model's");
    for (const [i, value] of data.entries()) largest = Math.max(largest, Math.abs(value - pixels[i]));
  }
  await model.dispose();
  return largest;
}

export async function gzippedBytes(files: Iterable<string>): Promise<number> {
  let bytes = 0;
  for (const file of files) bytes += gzipSync(await readFile(file)).length;
  return bytes;
}
