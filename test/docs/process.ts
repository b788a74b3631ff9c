import { spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished } from "vitest";

/** What our servers, Vite and TensorBoard print once they have nothing left to do but serve. */
const SERVING =
  /(http:\/\/127\.0\.0\.1:\d+\S*) \(Ctrl-C stops it\)|(?:Local: +|TensorBoard \S+ at )(http:\/\/localhost:\d+\S*)/;
/** For the one command that reads keys. */
const KEYS = "12q";

/** Runs a script, which must succeed. One that serves is asked for its page, and then gets a Ctrl-C. */
export async function runToEnd(script: string, cwd: string, env: NodeJS.ProcessEnv) {
  // A process group of its own, so that signals reach the shell's children as a terminal's do.
  const child = spawn("bash", ["-c", script], { cwd, env, detached: true });
  const signal = (name: NodeJS.Signals) => child.pid && process.kill(-child.pid, name);
  let isRunning = true;
  onTestFinished(() => void (isRunning && signal("SIGKILL")));
  child.stdin.on("error", () => undefined).end(KEYS);

  let output = "";
  let page: Promise<string> | undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += stripVTControlCharacters(text);
      const [, ours, theirs] = SERVING.exec(output) ?? [];
      if (page || !(ours ?? theirs)) return;
      page = fetch(ours ?? theirs)
        .then((response) => (response.ok ? response.text() : `status ${response.status}`), String)
        .finally(() => signal("SIGINT"));
    });
  }
  const [status, endedBy] = await once(child, "close");
  isRunning = false;
  if (page) expect(await page).toMatch(/<!doctype html>/i);
  expect(page ? [0, 130, "SIGINT"] : [0], output).toContain(status ?? endedBy);
}
