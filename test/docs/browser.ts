import { cp, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { hostFiles, launchChromium } from "../../bench/dist/browser.js";
import { build } from "../../examples/vite/node_modules/vite/dist/node/index.js";
import { pixelsOf } from "../support/browser.js";
import { repository } from "../support/shared.js";

/** The bundled model at each URL that the examples name. */
const MODELS = { model: "caddy", text2video: "text2video" };
const PAGE = `<!doctype html><canvas id="canvas"></canvas>
<script type="module">import("./example.js").then(() => "done", String).then((end) => { document.title = end; });</script>`;

/** Bundles a program into a page that has a `canvas`, and runs it in Chromium. It must end, having drawn a picture. */
export async function runInBrowser(program: string, root: string): Promise<void> {
  await mkdir(root, { recursive: true });
  await writeFile(join(root, "index.html"), PAGE);
  await writeFile(join(root, "example.js"), program);
  for (const [url, name] of Object.entries(MODELS)) {
    await cp(join(repository, "checkpoints", name), join(root, "public", url), { recursive: true });
  }
  await build({ root, logLevel: "error" });
  const host = await hostFiles(join(root, "dist"), { subpath: "/" });
  onTestFinished(host.close);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  await page.goto(host.url);
  await page.waitForFunction("document.title");
  expect(await page.title()).toBe("done");
  const { data } = await pixelsOf(page.locator("canvas").last());
  expect(new Set(data).size, "shades in the canvas").toBeGreaterThan(10);
}
