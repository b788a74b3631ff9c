import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { locateBalls } from "@reverie/datasets";
import { readFrames } from "@reverie/media";
import { beforeAll, describe, expect, test } from "vitest";
import { cliJson, runCli, startCli } from "../../../test/support/cli.js";
import { golden, missing, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const words = (line: string) => line.replace("MODEL", "--model checkpoints/caddy").split(" ");
const run = (line: string, ...more: string[]) => cliJson([...words(line), ...more], { cwd });
const text = (name: string) => readFile(join(cwd, name), "utf8");
const actionsIn = async (name: string) =>
  (await text(name))
    .trim()
    .split("\n")
    .map((line) => line.split(",")[2]);

/** The walker's steps in a video, to the nearest pixel. */
async function stepsIn(name: string) {
  const places: (readonly number[])[] = [];
  for await (const frame of readFrames(join(cwd, name))) places.push(Object.values(locateBalls(frame))[0]);
  return places.slice(1).map((to, t) => to.map((at, axis) => Math.round(at - places[t][axis]) + 0).join());
}

describe("playing the bundled model", () => {
  test("a script of actions moves the walker, and `actions` reads them back from the video", async () => {
    expect(await run("caddy sample MODEL --actions 1,2x2,3,4,5 --out script.mp4")).toMatchObject({
      frames: 7,
      opening: 1,
    });
    expect(await stepsIn("script.mp4")).toEqual(["-2,0", "2,0", "2,0", "0,-2", "0,2", "0,0"]);
    await run("caddy actions MODEL --from script.mp4 --out script.csv");
    expect(await actionsIn("script.csv")).toEqual(["action", "1", "2", "2", "3", "4", "5", ""]);
  });

  test("keys act, 0 starts again, and each game is saved with its actions", async () => {
    const { child, finished } = startCli(words("caddy play MODEL --out games"), { cwd });
    child.stdin.end("1\x1b[A9z0044q2");
    const { status, stderr } = await finished;
    expect([status, stderr.trim()]).toEqual([0, "note: there is no action 9; this model's actions are 1 to 5"]);
    expect((await readdir(join(cwd, "games"))).sort()).toEqual([
      "game-1.csv",
      "game-1.mp4",
      "game-2.csv",
      "game-2.mp4",
    ]);
    expect(await stepsIn("games/game-1.mp4")).toEqual(["-2,0", "0,-2"]);
    expect(await actionsIn("games/game-2.csv")).toEqual(["action", "4", "4", ""]);
  });

  test("Ctrl-C saves the game", async () => {
    const { child, finished, waitFor } = startCli(words("caddy play MODEL --out games"), { cwd });
    child.stdin.write("229");
    await waitFor(/no action 9/);
    child.kill("SIGINT");
    expect((await finished).status).toBe(0);
    expect(await actionsIn("games/game-3.csv")).toEqual(["action", "2", "2", ""]);
  });

  test("halfway between left and up is a diagonal", async () => {
    const { files } = await run("caddy interpolate MODEL --actions 1,3 --count 3 --frames 1 --out blend");
    expect(await Promise.all(files.map(stepsIn))).toEqual([["-2,0"], ["-1,-1"], ["0,-2"]]);
  });

  test("an action out of range gives the range", async () => {
    const { status, stderr } = await runCli(words("caddy sample MODEL --actions 1,6 --out never.mp4"), { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining("actions are 1 to 5")]);
  });
});

describe("evaluation", () => {
  const data = "--data synth:walker --limit 6 --frames 8";
  let result: Awaited<ReturnType<typeof run>>;
  beforeAll(async () => {
    result = await run(`caddy eval MODEL ${data} --out scores`);
  });

  test("the bundled model finds the hidden actions, and beats repeating a frame", () => {
    const [model, repeated] = result.frames;
    expect(result.actions.labelAccuracy).toBeGreaterThan(0.85);
    expect(model.mse).toBeLessThan(repeated.mse / 10);
  });

  test("data.yml has the original's keys, and those without a network are named", async () => {
    const keys = (await text("scores/data.yml"))
      .trim()
      .split("\n")
      .map((line) => line.split(":")[0]);
    expect([...new Set(keys.map((key) => key.split("/")[0]))].join(" ")).toBe(
      "action_variance detection linear linear_ovo motion_masked_mse mse poly psnr rbf ssim",
    );
    expect(keys).toEqual(
      expect.arrayContaining(["psnr/7/var", "detection/center_distance/global", "action_variance/quantiles/global"]),
    );
    expect(Object.keys(result.leftOut)).toEqual(["lpips", "vgg_sim", "fid", "fvd"]);
  });

  test("its two steps apart give the same file, and motion gives the labels' positions", async () => {
    await run(`caddy rebuild MODEL ${data} --out rebuilt`);
    await run("caddy compare --data synth:walker --generated rebuilt --out apart");
    expect(await text("apart/data.yml")).toBe(await text("scores/data.yml"));
    const { actions, protocol } = await run(
      "caddy compare --data synth:walker --generated rebuilt --out moved --positions motion",
    );
    expect([protocol.positions, actions.deltaAccuracy, actions.deltaMse < 0.01]).toEqual(["motion", 1, true]);
  });
});

describe.skipIf(missing(golden("caddy")))("the original's files", () => {
  test("its checkpoint imports with its YAML, and its evaluation YAML drives the comparison", async () => {
    await run(
      "import --out imported",
      golden("caddy", "model/latest.pth.tar"),
      "--config",
      golden("caddy", "config.yaml"),
    );
    await run("caddy rebuild --model imported --out theirs --data", golden("caddy", "dataset"));
    const config = {
      logging: { run_name: "run", output_root: "results" },
      reference_data: { data_root: golden("caddy", "dataset/test"), crop: [4, 2, 52, 34] },
      generated_data: { data_root: "theirs", crop: [0, 0, 48, 32] },
      evaluation: { evaluator: "evaluation.dataset_evaluator" },
    };
    await writeFile(join(cwd, "evaluation.yaml"), JSON.stringify(config));
    await run("caddy compare --config evaluation.yaml");
    // The first frame is the real one, so it has no error only if both steps read the same pixels.
    expect(await text("results/run/data.yml")).toMatch(/^mse\/0: 0$[\s\S]*^mse\/4: 0\.\d+$/m);
  });
});
