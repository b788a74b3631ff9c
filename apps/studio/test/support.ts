import { join } from "node:path";
import { renderClip, worldKey } from "@reverie/datasets";
import { expect } from "vitest";
import { startCli } from "../../../test/support/cli.js";
import { repository } from "../../../test/support/shared.js";

export const bundled = (name: string) => join(repository, "checkpoints", name);

/** Starts a command that serves, on any free port, and waits for its address. */
export async function startServing(args: readonly string[], options = {}) {
  const started = startCli([...args, "--port", "0"], options);
  let said = "";
  started.child.stderr.on("data", (text) => {
    said += text;
  });
  const address = /http:\/\/\S+\//;
  await started.waitFor(address);
  return { ...started, url: address.exec(said)?.[0] ?? "" };
}

/** Waits until the view has nothing more to do, and fails with its message if it shows one. */
export async function settled(page) {
  await page.waitForSelector('.activity:is([data-state="idle"], [data-state="failed"])', { state: "attached" });
  expect(await page.locator(".activity .error").textContent()).toBe("");
}

/** Pauses the timeline on a frame, counted from 0, with the keyboard. */
export async function seek(page, time: number) {
  await page.getByLabel("Frame", { exact: true }).focus();
  for (const key of ["End", "Home", ...Array(time).fill("ArrowRight")]) await page.keyboard.press(key);
}

export function worldFrames(world, index: number, frames: number) {
  const { pixels } = renderClip(world, worldKey(0, "test", index), { frames });
  const bytes = 64 * 64 * 3;
  return Array.from({ length: frames }, (_, t) => ({
    width: 64,
    height: 64,
    data: pixels.slice(t * bytes, (t + 1) * bytes),
  }));
}
