import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { randomKey } from "../../../packages/core/tensor/dist/index.js";
import { renderClip } from "../../../packages/data/datasets/dist/index.js";
import { encodePng } from "../../../packages/data/media/dist/index.js";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const run = (line: string, ...more: string[]) => cliJson([...line.split(" "), ...more], { cwd });
const bytes = (path: string) => readFile(join(cwd, path));
const SMALL = "--size 16 --batch 4 --set network.width=16";

async function refusal(line: string, ...more: string[]) {
  const { status, stderr } = await runCli([...line.split(" "), ...more], { cwd });
  expect(status, stderr).toBe(2);
  return stderr;
}

/** In the tutorial's layout. */
async function writeClips(name: string, caption?: (index: number) => string) {
  for (let i = 0; i < 8; i++) {
    const folder = join(cwd, name, `video_${i}`);
    await mkdir(folder, { recursive: true });
    const { pixels } = renderClip("shapes", randomKey(i), { frames: 10, size: 16 });
    for (let t = 0; t < 10; t++) {
      const data = pixels.subarray(768 * t, 768 * (t + 1));
      await writeFile(join(folder, `frame_${t}.png`), await encodePng({ width: 16, height: 16, data }));
    }
    if (caption) await writeFile(join(folder, "prompt.txt"), caption(i));
  }
}

describe("with your own clips", () => {
  const train = `text2video train --data own ${SMALL} --steps 4`;
  beforeAll(async () => {
    await writeClips("own", (i) => (i % 2 ? "A kite rises." : "A kite sinks!"));
    await writeClips("bare");
    await run(`${train} --out run`);
  });

  test("a paused run resumes to the same weights", async () => {
    await run(`${train} --out paused --stop-at 2`);
    await run(`${train} --out paused --resume`);
    expect((await bytes("paused/model.safetensors")).equals(await bytes("run/model.safetensors"))).toBe(true);
  });

  test("sample writes whole clips, which only the words and the seed change", async () => {
    const made = await run("text2video sample --model run --out a --prompt", "a kite rises");
    expect(made).toMatchObject({ frames: 10, width: 16, height: 16 });
    await run("text2video sample --model run --out b --prompt", "A KITE, rises…");
    await run("text2video sample --model run --out c --seed 1 --prompt", "a kite rises");
    const [a, b, c] = await Promise.all(["a", "b", "c"].map((name) => bytes(`${name}/00009.png`)));
    expect([a.equals(b), a.equals(c)]).toEqual([true, false]);
  });

  test("fine-tuning on a spreadsheet's captions adds their words", async () => {
    const rows = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => `video_${i};"a balloon; rises"`);
    await writeFile(join(cwd, "sheet.csv"), `\ufeffClip;Caption\r\n;\r\n${rows.join("\r\n")}`);
    await run("text2video train --data bare --captions sheet.csv --init run --out tuned --steps 1 --batch 2");
    const { words } = await run("text2video words --model tuned");
    expect(words.toSorted()).toEqual(["a", "balloon", "kite", "rises", "sinks"]);
  });

  test("eval and export work", async () => {
    const { checker, distances, protocol } = await run("text2video eval --model run --data own");
    expect([checker, protocol.split]).toEqual([undefined, "test"]);
    expect(distances.betweenSeeds).toBeGreaterThan(0);
    await run("export --model run --format onnx --out exported");
    expect(await readdir(join(cwd, "exported"))).toContain("generator.onnx");
  });

  test("bad input is refused with its remedy", async () => {
    const sample = "text2video sample --model run --out x.gif --prompt";
    expect(await refusal(sample, "a kyte")).toMatch(/--encoder.*"kyte" \(nearest: kite\)/s);
    expect(await refusal(sample, "kite", "--frames", "11")).toMatch(/give 1 to 10/);
    expect(await refusal(`text2video train --data bare --out no ${SMALL} --set frames=10`)).toMatch(
      /no clip has a caption/,
    );
    expect(await refusal(`text2video train --data own --out no ${SMALL} --set frames=12`)).toMatch(/12/);
  });
});

test("the app runs alone", async () => {
  const { stdout } = await runCli(["--help"], { bin: join(repository, "apps/text2video/bin/reverie-text2video.js") });
  expect(stdout).toMatch(/reverie-text2video.*sample/s);
});
