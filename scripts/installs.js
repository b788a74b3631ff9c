// Installs Reverie in each documented way, and uses it. Usage: npm run test:installs -- [CHECK…] [npm|pnpm]
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { all, app, compose, git, release, vite } from "./installs/checks.js";
import { createProject } from "./installs/project.js";
import { output, refuse, script } from "./script.js";
import { publishedPackages, root, tarballName } from "./workspace.js";

const LANES = 2;
const CHECKS = { all, app, compose, git, release, vite };
const FROM_TARBALLS = ["all", "compose", "app", "vite"];
/** The longest first. */
const JOBS = [
  ["git", "npm"],
  ["publint"],
  ...FROM_TARBALLS.flatMap((name) => [
    [name, "npm"],
    [name, "pnpm"],
  ]),
  ["release", "npm"],
];

const words = process.argv.slice(2);
const unknown = words.find((word) => !JOBS.flat().includes(word));
if (unknown) refuse(`There is no check "${unknown}"; choose from ${[...new Set(JOBS.flat())].join(", ")}`);
const isChosen = (job) =>
  [0, 1].every((part) => words.includes(job[part]) || !JOBS.some((other) => words.includes(other[part])));

async function lint(path) {
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
  assert.deepEqual(
    messages.map((message) => `${pkg.name}: ${formatMessage(message, pkg, { color: false })}`),
    [],
  );
}

await script(async (scratch) => {
  const folder = join(scratch, "the tarballs");
  const tarballs = (...names) => publishedPackages(names).map((own) => join(folder, tarballName(own)));
  let packing;

  async function perform([name, manager]) {
    if (name === "publint" || FROM_TARBALLS.includes(name)) {
      packing ??= output(process.execPath, [join(root, "scripts", "pack.js"), folder]);
      await packing;
    }
    if (name === "publint") return Promise.all(tarballs().map(lint));
    const home = join(scratch, `${name} with ${manager}`);
    const project = await createProject(home, manager);
    await CHECKS[name](project, tarballs);
    const asked = project.registry.asked.filter((path) => path.startsWith("@reverie"));
    if (name !== "release") assert.deepEqual(asked, [], "the install asked a registry for our scope");
    await rm(home, { recursive: true, maxRetries: 3 });
  }

  const waiting = JOBS.filter(isChosen);
  if (waiting.length === 0) refuse(`No check is run with ${words.join(" and ")}`);
  const count = { passed: 0, failed: 0 };
  async function lane() {
    for (let job = waiting.shift(); job; job = waiting.shift()) {
      const started = Date.now();
      const error = await perform(job).then(
        () => undefined,
        (thrown) => thrown,
      );
      const outcome = error ? "failed" : "passed";
      count[outcome]++;
      console.log(`${outcome}: ${job.join(" with ")} (${Math.round((Date.now() - started) / 1000)} s)`);
      if (error) console.log(error.stack);
    }
  }
  console.log(`Install checks on Node ${process.versions.node}`);
  await Promise.all(Array.from({ length: LANES }, lane));
  console.log(`installs: ${count.passed} passed, ${count.failed} failed`);
  if (count.failed > 0) process.exitCode = 1;
});
