import { cpSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { clipsToTensor, readFrames, tensorToClips, writeVideo } from "@reverie/media";
import { loadPredictor, loadTokenizer } from "@reverie/models";
import { randomKey } from "@reverie/tensor";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { hostFiles } from "../../../bench/dist/browser.js";
import { centreOf, largestDifference, noChromium, pixelsOf, usePages } from "../../../test/support/browser.js";
import { cliJson, startCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";
import { bundled, seek, settled, startServing, worldFrames } from "./support.js";

const folder = scratchFolder();
const runs = join(folder, "runs");
const newPage = usePages();
const MARKUP = '<img src=x onerror="alert(1)"> & co';

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isColour = (channel: number) => (rgb: number[]) =>
  rgb.every((level, c) => c === channel || rgb[channel] > level + 80);
const [isRed, isBlue] = [isColour(0), isColour(2)];

/** Drags between two places of a 64-pixel frame, with the mouse. */
async function drag(page, from, to) {
  const box = await page.getByLabel("The frame").boundingBox();
  const onPage = ({ x, y }) => [box.x + (x * box.width) / 64, box.y + (y * box.height) / 64];
  await page.mouse.move(...onPage(from));
  await page.mouse.down();
  await page.mouse.move(...onPage(to), { steps: 3 });
  await page.mouse.up();
  await settled(page);
}

describe.skipIf(noChromium)("the studio", () => {
  let [page, url] = [undefined, ""];
  const faults: string[] = [];
  const picture = (name: string) => pixelsOf(page.getByLabel(name, { exact: true }));
  /** All views share one page, and so one worker. */
  async function open(view: string) {
    await page.getByRole("link", { name: view, exact: true }).click();
    await page.getByRole("heading", { name: view, exact: true }).waitFor();
  }

  beforeAll(async () => {
    mkdirSync(runs);
    ({ url } = await startServing(["studio", runs]));
    page = await newPage({ reducedMotion: "reduce" });
    page.on("pageerror", (error) => faults.push(error.message)).on("dialog", () => faults.push("a dialog"));
    await page.goto(`${url}#runs`);
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  test("Tokens shows a frame, Node's reconstruction of it, and its codes", async () => {
    await open("Tokens");
    await page.getByLabel("Model").selectOption("bundled/videogpt/tokenizer");
    await settled(page);
    await seek(page, 3);
    const frame = worldFrames("balls", 0, 32)[3];
    const tokenizer = await loadTokenizer(bundled("videogpt"));
    const codes = await tokenizer.encode(clipsToTensor([[frame]]));
    const [[rebuilt]] = await tensorToClips(await tokenizer.decode(codes));
    expect(largestDifference(await picture("Original"), frame)).toBe(0);
    expect(largestDifference(await picture("Reconstruction"), rebuilt)).toBeLessThanOrEqual(1);

    const [values, { data }] = [[...(await codes.ints())], await picture("Code map")];
    const colours = values.map((_, cell) => data.subarray(3 * cell, 3 * cell + 3).join());
    expect(colours.map((colour) => colours.indexOf(colour))).toEqual(values.map((code) => values.indexOf(code)));
    await page.getByRole("img", { name: "Code map" }).hover({ position: { x: 12, y: 12 } });
    expect(await page.locator(".detail").last().textContent()).toMatch(`Code ${values[0]},`);
  });

  test("Continue takes a dropped video, and shows Node's future beside the truth", async () => {
    const video = join(folder, `${MARKUP}.mp4`);
    await writeVideo(video, worldFrames("balls", 5, 24));
    await open("Continue");
    await page.getByLabel("12", { exact: true }).check();
    const drop = async (name: string, bytes: Buffer) => {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(bytes)], name));
          return transfer;
        },
        [name, [...bytes]],
      );
      await page.dispatchEvent("main", "drop", { dataTransfer });
    };
    await drop("notes.mp4", Buffer.from("no video"));
    await page
      .getByRole("alert")
      .getByText(/^notes\.mp4: it is/)
      .waitFor();
    await drop(`${MARKUP}.mp4`, readFileSync(video));
    await settled(page);
    expect(await page.getByLabel("Footage").locator(":checked").textContent()).toBe(`${MARKUP}.mp4`);

    const truth = [];
    for await (const frame of readFrames(video)) truth.push(frame);
    const given = Number(await page.getByLabel("Frame", { exact: true }).getAttribute("max")) + 1 - 12;
    await seek(page, given);
    expect(largestDifference(await picture("What happened"), truth[given])).toBe(0);
    for (const [name, title] of [
      ["videogpt", "VideoGPT"],
      ["river", "RIVER"],
    ]) {
      const model = await loadPredictor(bundled(name));
      const opening = clipsToTensor([truth.slice(given - model.input.frames, given)]);
      const made = [];
      for await (const run of model.rollout(opening, { frames: 1, key: randomKey(0) }))
        made.push(...(await tensorToClips(run))[0]);
      expect(largestDifference(await picture(title), made[0])).toBeLessThanOrEqual(2);
      expect(largestDifference(made[0], truth[given - 1])).toBeGreaterThan(50);
    }
  });

  test("Drag pushes a puck with YODA, and leaves the others alone", async () => {
    await open("Drag");
    await page.getByLabel("Model").selectOption("bundled/yoda");
    await settled(page);
    const before = await picture("The frame");
    const from = centreOf(before, isRed);
    const to = { x: from.x + (from.x < 32 ? 12 : -12), y: from.y };
    await drag(page, from, to);
    await seek(page, Number(await page.getByLabel("Frame", { exact: true }).getAttribute("max")) - 6);
    const after = await picture("The result");
    expect(distance(centreOf(after, isRed), to)).toBeLessThan(6);
    expect(distance(centreOf(after, isBlue), centreOf(before, isBlue))).toBeLessThan(2);
  });

  describe("Drag with ZWM", () => {
    const clip = worldFrames("layers", 0, 12);
    const [first, last] = [clip[0], clip[11]].map((frame) => centreOf(frame, isBlue));
    beforeAll(async () => {
      await open("Drag");
      await page.getByLabel("Model").selectOption("bundled/zwm");
      await settled(page);
    });

    async function expectMove(page) {
      const to = { x: first.x + 6, y: first.y };
      await drag(page, first, to);
      expect(
        distance(centreOf(await pixelsOf(page.getByRole("img", { name: "The result" })), isBlue), to),
      ).toBeLessThan(3);
    }

    test("moves an object by a patch of it", () => expectMove(page));

    test("segments one that is chosen with the keyboard", async () => {
      await page.getByLabel("Segment").check();
      await settled(page);
      await page.getByLabel("The frame").focus();
      // The mouse has left the cursor at the end of its drag.
      for (const key of ["ArrowLeft", "ArrowLeft", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
      await settled(page);
      const { data } = await picture("The result");
      const kept = centreOf({ ...clip[0], data: data.map((level, i) => Number(level === clip[0].data[i])) }, (rgb) =>
        rgb.every(Boolean),
      );
      expect(distance(kept, first)).toBeLessThan(4);
      expect(Math.abs(Math.log2(kept.area / first.area))).toBeLessThan(1);
    });

    test("tracks a point through the clip", async () => {
      await page.getByLabel("Track").check();
      await settled(page);
      await drag(page, first, first);
      await seek(page, 11);
      expect(largestDifference(await picture("The result"), clip[11])).toBe(0);
      const dot = await page.locator(".overlay :is(.seen, .occluded)").evaluate((mark) => {
        const { x, y, width, height } = mark.getBBox();
        return { x: x + width / 2, y: y + height / 2 };
      });
      expect(distance(dot, last)).toBeLessThan(distance(first, last) / 3);
    });

    test("works in an exported page, on the clips that came with it", async () => {
      const out = join(folder, "page");
      await cliJson(["export", "--format", "web", "--model", bundled("zwm"), "--out", out]);
      const [host, other] = [await hostFiles(out), await newPage()];
      await other.goto(host.url);
      await settled(other);
      await expectMove(other).finally(host.close);
      await other.close();
    });
  });

  test("Prompt draws what is typed, and names a word that it does not know", async () => {
    await open("Prompt");
    await settled(page);
    const submit = async (prompt: string) => {
      await page.getByLabel("Prompt").fill(prompt);
      await page.keyboard.press("Enter");
    };
    for (const [model, prompt, isShape, axis, sign] of [
      ["emu3", "blue square moving up", isBlue, "y", -1],
      ["text2video", "Red circle, moving right!", isRed, "x", 1],
    ] as const) {
      await page.getByLabel("Model").selectOption(`bundled/${model}`);
      await settled(page);
      await submit(prompt);
      await settled(page);
      const start = centreOf(await picture("Sample 1"), isShape);
      await seek(page, 8);
      expect(sign * (centreOf(await picture("Sample 1"), isShape)[axis] - start[axis])).toBeGreaterThan(4);
    }
    await submit(`circel ${MARKUP}`);
    await page.getByRole("alert").getByText('"circel" (nearest: circle)').waitFor();
  });

  test("Runs follows training as it happens, and compares runs", async () => {
    await open("Runs");
    await page.getByText("No runs yet").waitFor();
    const train = (name: string) => [
      ...["vqvae", "train", "--data", "synth:balls", "--config", "tiny-image", "--size", "16", "--batch", "2"],
      ...["--set", "training.validateEvery=100", "--out", join(runs, name)],
    ];
    const live = startCli([...train(MARKUP), "--minutes", "30"]);
    await page.getByRole("heading", { name: MARKUP }).waitFor();
    const figure = (name: string) => page.locator(`.figures dt:text-is("${name}") + dd`);
    await figure("Time left")
      .getByText(/^(2\d|30) min/)
      .waitFor();
    const first = await figure("Step").textContent();
    await figure("Step")
      .filter({ hasNotText: new RegExp(`^${first}$`) })
      .waitFor();
    await page.waitForFunction(() => document.querySelector(".preview img")?.naturalWidth > 0);
    live.child.kill("SIGINT");
    await page.locator(".pill").getByText("interrupted").waitFor();
    expect(await figure("Codes in use").textContent()).toMatch(/^\d+%$/);
    expect(readFileSync(join(runs, MARKUP, "report.html"), "utf8")).not.toContain("<img src=x");

    const loss = page.locator(".chart", { has: page.getByText("loss", { exact: true }) }).locator("canvas");
    const inked = async (colour: number[]) => {
      const { data } = await pixelsOf(loss);
      return data.filter((_, i) => i % 3 === 0 && colour.every((level, c) => Math.abs(data[i + c] - level) < 8)).length;
    };
    const [violet, orange] = [
      [0x6d, 0x5d, 0xf0],
      [0xe8, 0x71, 0x0a],
    ];
    expect([(await inked(violet)) > 100, await inked(orange)]).toEqual([true, 0]);
    await cliJson([...train("second"), "--steps", "20"]);
    await page.getByRole("checkbox", { name: "second" }).check();
    await page.getByRole("rowheader", { name: "second", exact: true }).waitFor();
    await expect.poll(() => inked(orange), { timeout: 30_000 }).toBeGreaterThan(20);
    expect(await inked(violet)).toBeGreaterThan(100);
  });

  test("a broken model folder is explained", async () => {
    for (const name of ["a-short", "a-typo"])
      cpSync(bundled("videogpt/tokenizer"), join(runs, name), { recursive: true });
    truncateSync(join(runs, "a-short/model.safetensors"), 20_000);
    writeFileSync(join(runs, "a-typo/config.json"), "{ formatVersion");
    await page.getByText("One folder cannot be opened").click();
    await page.getByText("a-typo: config.json").waitFor();
    await open("Tokens");
    await page.getByLabel("Model").selectOption("runs/a-short");
    await page
      .getByRole("alert")
      .getByText(/^runs\/a-short\/model\.safetensors: .*damaged or incomplete/)
      .waitFor();
  });

  test("a large model runs in the server, and gives the same pictures", async () => {
    const other = await newPage({ reducedMotion: "reduce" });
    const fetched: string[] = [];
    other.on("request", (request) => fetched.push(request.url()));
    await other.goto(`${(await startServing(["studio", bundled("videogpt"), "--page-mb", "0"])).url}#tokens`);
    await settled(other);
    await other.getByText("the server's CPU").waitFor();
    await page.getByLabel("Model").selectOption("bundled/videogpt/tokenizer");
    await settled(page);
    const there = await pixelsOf(other.getByRole("img", { name: "Reconstruction" }));
    expect(largestDifference(there, await picture("Reconstruction"))).toBeLessThanOrEqual(1);
    expect(fetched.filter((address) => /safetensors|worker/.test(address))).toEqual([]);
    await other.close();
  });
});
