import { expect, test } from "vitest";
import { runCli } from "../../../test/support/cli.js";
import manifest from "../package.json" with { type: "json" };
import { reverie } from "../src/commands.js";

test("--version is the package's", async () => {
  expect(await runCli(["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test.each(Object.keys(reverie.commands))("%s is mounted and has help", async (name) => {
  const { status, stdout } = await runCli([name, "--help"]);
  expect(status).toBe(0);
  expect(stdout).toContain(`Usage: reverie ${name} `);
});

test("help loads neither the engine nor any parser of settings", async () => {
  const { status, stderr } = await runCli(["--help"], { env: { NODE_DEBUG: "esm" } });
  expect(status).toBe(0);
  expect(stderr).toContain("/commander/");
  expect(stderr.match(/\/(core\/tensor|node_modules\/(zod|yaml))\//)?.[0]).toBeUndefined();
});
