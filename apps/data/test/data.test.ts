import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readImage, readVideo, writeVideo } from "@reverie/media";
import { beforeAll, expect, it } from "vitest";
import { cliJson, runCli, startCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const bin = fileURLToPath(new URL("../bin/reverie-data.js", import.meta.url));
const json = (line: string) => cliJson(line.split(" "), { bin, cwd });
const run = (line: string) => runCli(line.split(" "), { bin, cwd });

beforeAll(async () => {
  await json("synth balls --out balls --clips 2 --frames 6 --size 32");
  await writeVideo(join(cwd, "videos", "a.mp4"), await readVideo(join(cwd, "balls", "test", "00000")), { fps: 20 });
  await json("pack balls --out earlier.h5");
});

it("describes a video, and extracts its frames", async () => {
  expect(await json("info videos/a.mp4")).toMatchObject({ width: 32, height: 32, frames: 6, fps: 20 });
  await json("frames videos/a.mp4 --out frames --start 0.2");
  expect(readdirSync(join(cwd, "frames"))).toEqual(["00000.png", "00001.png"]);
});

it("takes the flags of the originals' converters", async () => {
  const shards = await json("pack --data_dir balls --out_dir shards --image_size 16 --extension png --with_flows");
  expect(shards).toMatchObject({ width: 16, frames: 24, flows: true });
  expect(existsSync(join(cwd, "shards", "val", "shard_0001.hdf5"))).toBe(true);

  const converted = await json(
    "frames --video_directory videos --output_directory caddy --target_size 24 8 --processes 2",
  );
  expect(converted).toMatchObject({ width: 24, height: 8, frames: 3, fps: 10 });
  expect(existsSync(join(cwd, "caddy", "00000", "actions.pkl"))).toBe(true);
});

it("draws a row for each window and for its flows", async () => {
  await json("preview balls --count 2 --frames 3 --size 16 --flows");
  expect(await readImage(join(cwd, "preview.png"))).toMatchObject({ width: 3 * 18 - 2, height: 4 * 18 - 2 });
});

it("answers bad input with status 2 and no stack trace", async () => {
  for (const [line, message] of [
    ["pack balls --out earlier.h5", /add --force/],
    ["prepare kth videos", /does not look like kth/],
  ] as const) {
    const { status, stderr } = await run(line);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

const leftovers = () => readdirSync(cwd).filter((name) => name.startsWith("."));

it("keeps the earlier file when killed, and clears up at the next write", async () => {
  const earlier = readFileSync(join(cwd, "earlier.h5"));
  const { child, finished, waitFor } = startCli("pack synth:balls --size 16 --out earlier.h5 --force".split(" "), {
    bin,
    cwd,
  });
  await waitFor(/writing +\d+\//);
  child.kill("SIGKILL");
  await finished;
  expect(readFileSync(join(cwd, "earlier.h5"))).toEqual(earlier);
  expect(leftovers()).not.toEqual([]);
  await json("pack balls --out later.h5");
  expect(leftovers()).toEqual([]);
});

// A limit on the size of files fails a write as a full disk does.
it.skipIf(process.platform === "win32")("keeps the earlier file when the disk fills", () => {
  const earlier = readFileSync(join(cwd, "earlier.h5"));
  const args = [process.execPath, bin, "pack", "balls", "--size", "64", "--out", "earlier.h5", "--force"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 200; exec "$@"', "sh", ...args], {
    cwd,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/earlier\.h5: the disk is full/)]);
  expect(readFileSync(join(cwd, "earlier.h5"))).toEqual(earlier);
  expect(leftovers()).toEqual([]);
});
