import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { repository, scratchFolder } from "../../../test/support/shared.js";
import manifest from "../package.json" with { type: "json" };
import { reverie } from "../src/commands.js";

const folder = scratchFolder();
const NODE_DEBUG = "esm";

test("--version is the package's", async () => {
  expect(await runCli(["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test("the first page of help loads no parser of flags or settings", async () => {
  const { status, stderr } = await runCli(["--help"], { env: { NODE_DEBUG } });
  expect(status).toBe(0);
  expect(stderr).toContain("/command/dist/help.js");
  expect(stderr.match(/\/node_modules\/(commander|zod|yaml)\//)?.[0]).toBeUndefined();
});

test("every command has help, and none loads the engine, media or YAML for it", async () => {
  const bin = join(folder, "all-help.mjs");
  const url = (path) => JSON.stringify(new URL(path, import.meta.url));
  writeFileSync(
    bin,
    `import { commandHelp } from ${url("../../../packages/wiring/command/dist/help.js")};
    import { reverie } from ${url("../dist/commands.js")};
    async function show(path, entry) {
      const target = entry.load ? await entry.load() : entry;
      if (!target.commands) console.log(commandHelp(path, target));
      for (const [name, child] of Object.entries(target.commands ?? {})) await show(path + " " + name, child);
    }
    await show("reverie", reverie);`,
  );
  const { status, stdout, stderr } = await runCli([], { bin, env: { NODE_DEBUG } });
  expect(status).toBe(0);
  for (const name of Object.keys(reverie.commands)) expect(stdout).toContain(`Usage: reverie ${name} `);
  expect(stderr).toContain("/node_modules/zod/");
  const heavy = /\/(core\/tensor\/dist|media\/dist\/ffmpeg|node_modules\/(yaml|sharp|h5wasm|onnxruntime-node))\//;
  expect(stderr.match(heavy)?.[0]).toBeUndefined();
});

const bins = new Map(
  readdirSync(join(repository, "apps")).flatMap((app) => {
    const { bin } = JSON.parse(readFileSync(join(repository, "apps", app, "package.json"), "utf8"));
    return Object.entries(bin).map(([name, path]) => [name, join(repository, "apps", app, path)]);
  }),
);

test.each(["data", "videogpt", "vqvae", "vqgan", "vae", "pixelcnn", "quantizer"])(
  "%s is also a program of its own",
  async (name) => {
    const { status, stdout } = await runCli(["--help"], { bin: bins.get(`reverie-${name}`) ?? "no such bin" });
    expect(status).toBe(0);
    expect(stdout).toContain(`Usage: reverie-${name} COMMAND`);
  },
);

test("doctor says why a device is not usable, and verifies those that are", async () => {
  const env = { VK_ICD_FILENAMES: join(folder, "none.json"), CUDA_VISIBLE_DEVICES: "" };
  const { status, stdout, stderr } = await runCli(["doctor", "--verify"], { env });
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/warning|error/i)]);
  expect(stdout).toMatch(/^cpu +yes +(\d+) of \1 cases agree/m);
  expect(stdout).toMatch(/^tfjs:cpu +yes +(\d+) of \1 cases agree/m);
  expect(stdout).toMatch(/^cuda +no +.*; /m);
  if (process.platform === "linux") expect(stdout).toMatch(/^webgpu +no +no WebGPU adapter was found; install/m);
});

test("doctor passes here, and fails without ffmpeg", async () => {
  expect((await cliJson(["doctor"])).ok).toBe(true);
  const { status, stdout } = await runCli(["doctor"], { env: { FFMPEG_PATH: join(folder, "ffmpeg") } });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^video +no .*FFMPEG_PATH/m);
  expect(stdout).toMatch(/^engine +yes/m);
});
