import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { cliJson, runCli, startCli } from "../../../../test/support/cli.js";
import { scratchFolder } from "../../../../test/support/shared.js";

const bin = fileURLToPath(new URL("fixture.js", import.meta.url));
const run = (...args) => runCli(args, { bin });
const folder = scratchFolder();

describe("help", () => {
  test("lists commands without loading them", async () => {
    const { status, stdout } = await run("--help");
    expect(status).toBe(0);
    expect(stdout).toMatch(/heavy +Never loads/);
  });

  test("comes from the schema", async () => {
    const { stdout } = await run("help", "tools", "echo");
    expect(stdout).toContain("Usage: demo tools echo [PATHS…] --model DIR [options]");
    expect(stdout).toMatch(/--top-k N +Codes to keep \(default: 5\)/);
    expect(stdout).toMatch(/--fit FIT +How to fit \(crop, pad\)/);
    expect(stdout).toMatch(/--\[no-\]cache +Reuse frames/);
    expect(stdout).toMatch(/--n_codes +--set codes=/);
  });

  test("is a usage error where a command is missing", async () => {
    expect(await run("tools")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("echo") });
  });

  test("gives the version", async () => {
    expect((await run("--version")).stdout).toBe("1.2.3\n");
  });
});

describe("results", () => {
  test("go to standard output, and notes to standard error", async () => {
    expect(await run("tools", "echo", "a", "b", "--ckpt", "m", "--gpus", "2")).toMatchObject({
      status: 0,
      stdout: "paths  a, b\nmodel  m\ntopK   5\ncache  yes\n",
      stderr: "note: --gpus has no effect: use --device\n",
    });
  });

  test("may be rendered by the command, but not to command the terminal", async () => {
    expect((await run("custom")).stdout).toBe("3 frames \\u001b[2J\n");
    expect(await cliJson(["custom"], { bin })).toEqual({ frames: 3 });
  });

  test("are one JSON value beside throttled progress", async () => {
    const { stdout, stderr } = await run("progress", "--json");
    expect(JSON.parse(stdout)).toEqual({});
    expect(stderr).toBe("counting  1/1000\ncounting  1000/1000\nnote: skipped a\\u001b[31m\n  error: b.mp4\n");
  });

  test("may be cut short by their reader", async () => {
    const { child, finished } = startCli(["flood"], { bin });
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await finished).toMatchObject({ status: 0, stderr: "" });
  });
});

test("--backend and REVERIE_DEVICE reach the engine", async () => {
  expect(await cliJson(["engine", "--backend", "tfjs"], { bin })).toMatchObject({ device: "tfjs:cpu" });
  const { status, stderr } = await runCli(["engine"], { bin, env: { REVERIE_DEVICE: "cuda:999" } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: device cuda:999: .*; .*\n$/)]);
});

test("--threads reaches the engine", async () => {
  expect(await cliJson(["engine", "--threads", "3", "--device", "cpu"], { bin })).toEqual({
    device: "cpu",
    threads: 3,
  });
});

test("a path may begin with a dash", async () => {
  writeFileSync(join(folder, "-house.mp4"), "");
  const args = ["tools", "echo", "-house.mp4", "b.mp4", "--model", "-m", "--", "--help"];
  expect(await cliJson(args, { bin, cwd: folder })).toMatchObject({
    paths: ["-house.mp4", "b.mp4", "--help"],
    model: "-m",
  });
});

describe("errors", () => {
  test.each([
    [["refuse"], 2, "a.mp4: not a video"],
    [["crash"], 1, "broken"],
    [["stray"], 1, "stray"],
    [["tool"], 2, 'demo: unknown command "tool"; did you mean "tools"?'],
    [["echo"], 2, 'demo: unknown command "echo"; write "demo tools echo"'],
    [["tools", "constructor"], 2, 'demo tools: unknown command "constructor"; choose from echo'],
    [["tools", "echo"], 2, "--model is required: Model folder"],
    [["--threads", "0", "custom"], 2, "--threads must be a whole number, at least 1 (got 0)"],
    [["custom", "--device", "cudo"], 2, 'device: there is no "cudo"; did you mean "cuda"?'],
    [
      ["custom", "--backend", "tfjs", "--half"],
      2,
      "--backend tfjs runs in float32, where the installed TensorFlow.js does; leave out --device and --half",
    ],
  ])("%j exits with %i", async (args, status, message) => {
    const result = await run(...args, "--json");
    expect(result).toMatchObject({ status, stderr: `error: ${message}\n` });
    expect(JSON.parse(result.stdout)).toEqual({ error: { message, status } });
  });

  test("show their stack under REVERIE_DEBUG", async () => {
    expect((await runCli(["crash"], { bin, env: { REVERIE_DEBUG: "1" } })).stderr).toContain("fixture.js:");
  });
});

describe.skipIf(process.platform === "win32")("an interrupt", () => {
  async function interrupted(name, signal) {
    const running = startCli([name], { bin });
    await running.waitFor(/waiting/);
    running.child.kill(signal);
    return running;
  }

  test.each(["SIGINT", "SIGTERM"])("by %s lets the command save and return", async (signal) => {
    expect(await (await interrupted("saves", signal)).finished).toMatchObject({ status: 0, stdout: "saved  yes\n" });
  });

  test("gives status 130 when the command throws", async () => {
    const { finished } = await interrupted("throws", "SIGINT");
    expect(await finished).toMatchObject({ status: 130, stderr: expect.stringContaining("error: interrupted") });
  });

  test("ends even a blocked process the second time", async () => {
    const { child, finished, waitFor } = await interrupted("hangs", "SIGINT");
    await waitFor(/blocking/);
    child.kill("SIGINT");
    expect((await finished).signal).toBe("SIGINT");
  });
});
