import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson, runCli, startCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const words = (line: string, more: string[]) => [...line.split(" "), ...more, "--threads", "1"];
const json = (line: string, ...more: string[]) => cliJson(words(line, more), { cwd });

test("the bundled model draws an image, and then answers about it turn by turn", async () => {
  const { files } = await json("emu3 image --model checkpoints/emu3 --count 2 --out a.png --prompt", "Green triangle");
  const { child, finished } = startCli(words("emu3 chat --model checkpoints/emu3 --image", [files[1]]), { cwd });
  child.stdin.end("\ufeffWhat shape is it?\r\n\r\nzebra\r\n");
  const { stdout, stderr } = await finished;
  expect(stdout).toMatch(/^triangle\n.+\n$/);
  expect(stderr).toContain('never saw "zebra"');
});

test("a prompt past the context is refused, and nothing is written", async () => {
  const line = "emu3 sample --model checkpoints/emu3 --out long.gif --prompt";
  const { status, stderr } = await runCli(words(line, ["red ".repeat(300)]), { cwd });
  expect(stderr).toMatch(/^error: the prompt's \d+ tokens .* context of 256; shorten the prompt\n$/);
  expect([status, existsSync(join(cwd, "long.gif"))]).toEqual([2, false]);
});

test("the paper's tokenizer and a decoder train on captioned clips, and the run resumes", async () => {
  const training = { batch: 3, validateEvery: 100 };
  const small = {
    width: 8,

    latentWidth: 4,
    quantizer: { bits: 4 },
    data: { size: 16 },
  };
  const settings = {
    width: 8,
    innerWidth: 8,
    layers: 1,
    heads: 2,
    keyHeads: 1,
    frames: 4,
    training,
    tokenizer: { preset: "tiny", ...small },
  };
  writeFileSync(join(cwd, "small.json"), JSON.stringify(settings));
  await json("data synth shapes --clips 4 --frames 4 --size 16 --out shapes");
  const train = "emu3 train --data shapes --config small.json --steps 2 --out run";
  expect(await json(`${train} --stop-at 1`)).toMatchObject({ status: "paused", tokenizer: { status: "finished" } });
  const { step, validation } = await json(`${train} --resume`);
  expect([step, validation.bitsPerCode]).toEqual([2, expect.closeTo(8, -1)]);
  const { extras } = JSON.parse(readFileSync(join(cwd, "run/config.json"), "utf8"));
  expect(extras.language.words).toEqual(expect.arrayContaining(extras.language.examples[0].split(/\W/)));
});
