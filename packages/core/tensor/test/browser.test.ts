import { fileURLToPath } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type FileHost, hostFiles } from "../../../../bench/dist/browser.js";
import { noChromium, usePages } from "../../../../test/support/browser.js";
import { scratchFolder } from "../../../../test/support/shared.js";
import { judgeOpSuite, runOpSuite } from "../src/executor.js";
import { createExecutor } from "../src/platform/node.js";
import { expectClose } from "./support.js";

describe.skipIf(noChromium)("in Chromium", () => {
  const outDir = scratchFolder();
  const newPage = usePages({ webgpu: true });
  let host: FileHost;
  beforeAll(async () => {
    const root = fileURLToPath(new URL("page", import.meta.url));
    await build({ root, base: "./", logLevel: "error", build: { outDir, emptyOutDir: true, minify: false } });
    host = await hostFiles(outDir);
  });
  afterAll(() => host?.close());

  async function check(device) {
    const page = await newPage();
    await page.goto(host.url);
    const result = await page.evaluate((name) => globalThis.check(name), device);
    await page.close();
    expect([result.device, result.notes]).toEqual([device, []]);
    const verdicts = judgeOpSuite(result.suite, await runOpSuite(createExecutor(1, "plain")));
    expect(verdicts.filter(({ ok }) => !ok)).toEqual([]);
    return result.trained;
  }

  test("WASM and WebGPU pass the op suite and train alike, with the weights left on the GPU", async () => {
    const [wasm, gpu] = [await check("wasm"), await check("webgpu")];
    expect(wasm.losses.at(-1)).toBeLessThan(wasm.losses[0] / 10);
    expectClose(gpu.weights, wasm.weights, 2e-3);
    const bytes = 4 * gpu.weights.length;
    expect(gpu.readInSteps).toBeLessThan(bytes / 10);
    expect(gpu.readAfter).toBeGreaterThanOrEqual(bytes);
  });
});
