import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readSound } from "@reverie/media";
import { encodeWav } from "@reverie/media/sound";
import { describe, expect, test } from "vitest";
import { Music } from "../../../packages/tokenizers/music/dist/index.js";
import { decodeFile } from "../../../packages/tokenizers/music/dist/node/index.js";
import { SETTINGS, scramble, sine } from "../../../packages/tokenizers/music/test/support.js";
import { noChromium, usePages } from "../../../test/support/browser.js";
import { scratchFolder } from "../../../test/support/shared.js";
import { settled, startServing } from "./support.js";

const folder = scratchFolder();
const newPage = usePages();
const RATE = 8000;

const samplesIn = async (path: string) => (await readSound(path)).samples;

describe.skipIf(noChromium)("the Music view", () => {
  test("encodes a file, offers its codes, decodes them as Node does, generates and plays", async () => {
    const model = new Music({ ...SETTINGS, sampleRate: RATE, strides: [16, 8] });
    scramble(model.network, 0.15);
    await model.save(join(folder, "runs", "music"));
    const { url } = await startServing(["studio", join(folder, "runs")]);
    const [page, faults] = [await newPage(), []];
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(`${url}#music`);
    await settled(page);

    const track = (title: string) => page.getByRole("figure", { name: title, exact: true });
    const give = (name: string, bytes: Uint8Array) =>
      page.locator("input[type=file]").setInputFiles({ name, mimeType: "", buffer: Buffer.from(bytes) });
    async function save(title: string, button: string) {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        track(title).getByRole("button", { name: button }).click(),
      ]);
      await download.saveAs(join(folder, download.suggestedFilename()));
      return join(folder, download.suggestedFilename());
    }

    await give("a&b.wav", encodeWav({ rate: 2 * RATE, samples: sine(440, 2 * RATE, 2 * RATE) }));
    await settled(page);
    expect(await track("Decoded").textContent()).toMatch(/a&b · 1\.0 s · \d+ \w*B?\w* of codes · signal to noise -?\d/);
    const codes = await save("Decoded", "Codes");
    await give("again.codes", readFileSync(codes));
    await settled(page);
    expect(await track("Original").count()).toBe(0);
    const { out } = await decodeFile(model, { from: codes, out: join(folder, "node.wav") });
    const [found, wanted] = [await samplesIn(await save("Decoded", "WAV")), await samplesIn(out)];
    expect([found.length, wanted.some((x) => Math.abs(x) > 0.003)]).toEqual([RATE, true]);
    expect(Math.max(...found.map((x, i) => Math.abs(x - wanted[i])))).toBeLessThan(1e-4);

    await page.getByLabel("2 s", { exact: true }).check();
    await page.getByRole("button", { name: "Continue the decoded sound" }).click();
    await settled(page);
    const player = track("Generated").locator("audio");
    await player.evaluate((audio) => audio.play());
    await expect.poll(() => player.evaluate((audio) => audio.currentTime), { timeout: 60_000 }).toBeGreaterThan(0);
    expect(await player.evaluate((audio) => audio.duration)).toBeCloseTo(3);

    for (const [name, message] of [
      ["notes.wav", /notes.wav: this browser finds no sound/],
      ["notes.codes", /notes.codes: not a safetensors/],
    ]) {
      await give(name, Buffer.from("neither sound nor codes"));
      await page.getByRole("alert").getByText(message).waitFor();
    }
    expect(faults).toEqual([]);
  });
});
