import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hostFiles } from "../../bench/dist/browser.js";
import { centreOf, noChromium, pixelsOf, usePages } from "../../test/support/browser.js";
import { repository, scratchFolder } from "../../test/support/shared.js";
import { build, createServer } from "../vite/node_modules/vite/dist/node/index.js";

const root = join(repository, "examples/vite");
const folder = scratchFolder();
const newPage = usePages();

/** Steers the app's figure to the right. */
async function play(url: string, device = "WASM") {
  const page = await newPage();
  await page.goto(url);
  await page.getByRole("status").filter({ hasNotText: "Loading" }).waitFor();
  expect(await page.getByRole("status").textContent()).toBe(`Steer with the arrow keys. Running on ${device}.`);
  const place = async () => centreOf(await pixelsOf(page.locator("canvas"))).x;
  const start = await place();
  await page.keyboard.down("ArrowRight");
  await expect.poll(place, { timeout: 60_000 }).toBeGreaterThan(start + 4);
  await page.close();
}

// What is passed to Vite only keeps its files out of the repository, and takes a free port.
describe.skipIf(noChromium)("the Vite app", () => {
  test("plays under vite dev", async () => {
    const server = await createServer({
      root,
      cacheDir: join(folder, "cache"),
      logLevel: "error",
      server: { port: 0 },
    });
    await server.listen();
    try {
      await play(server.resolvedUrls.local[0]);
    } finally {
      await server.close();
    }
  });

  test("plays after vite build, with threads too", async () => {
    const outDir = join(folder, "dist");
    await build({ root, logLevel: "error", build: { outDir } });
    const host = await hostFiles(outDir, { subpath: "/" });
    await play(host.url).finally(host.close);

    // Vite puts the worker and the runtime in one script, which the runtime then starts again for each thread.
    const worker = join(
      outDir,
      "assets",
      readdirSync(join(outDir, "assets")).find((name) => /^worker-/.test(name)),
    );
    const fourCores = 'Object.defineProperty(navigator, "hardwareConcurrency", { value: 4 });';
    writeFileSync(worker, fourCores + readFileSync(worker, "utf8"));
    const isolated = await hostFiles(outDir, { subpath: "/", isolated: true });
    await play(isolated.url, "WASM, 2 threads").finally(isolated.close);
  });
});
