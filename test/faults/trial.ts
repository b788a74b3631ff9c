// One command in a folder of its own, run under inject.js, and what can be asked of that folder afterwards.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { processIsAlive } from "../../packages/core/base/dist/node/index.js";
import { type CliResult, startCli } from "../support/cli.js";
import { scratchFolder } from "../support/shared.js";
import type { Command } from "./commands.js";

export interface Plan {
  readonly fault: "kill" | "pause" | "full" | "readOnly" | "forbid" | "ffmpeg" | "hideInput" | "deleteCache";
  /** A moment of the undisturbed run: "ACTION PATH COUNT". */
  readonly at: string;
  /** Chooses between two forms of the fault. */
  readonly variant?: boolean;
}

export interface Outcome extends CliResult {
  /** Those that it got past, or that were refused it. */
  readonly moments: readonly string[];
}

const scratch = realpathSync(scratchFolder());
let made = 0;

export function newFolder() {
  const folder = join(scratch, String(made++));
  mkdirSync(folder);
  return folder;
}

export const copy = (from: string, to: string) => cpSync(from, to, { recursive: true });
const entriesBelow = (folder: string) => readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
const hash = (contents: string | Uint8Array) => createHash("sha256").update(contents).digest("hex").slice(0, 16);

/** These hold times, or depend on where a run was stopped. */
const VOLATILE = /(^|\/)(checkpoints|tensorboard|previews)\/|report\.html$|status\.json$/;
export const isHidden = (path: string) => /(^|\/)\./.test(path);

export class Trial {
  readonly folder = newFolder();

  constructor(
    readonly command: Pick<Command, "args" | "out" | "input">,
    private readonly bin?: string,
  ) {
    mkdirSync(this.path("tmp"));
  }

  path(...parts: string[]) {
    return join(this.folder, ...parts);
  }

  start(plan?: Plan, flags: readonly string[] = []) {
    const log = join(newFolder(), "log");
    const env = {
      NODE_OPTIONS: `--import=${new URL("inject.js", import.meta.url)}`,
      FAULT_PLAN: JSON.stringify({ ...plan, root: this.folder, log, input: this.path(this.command.input) }),
      REVERIE_CACHE: this.path("cache"),
      TMPDIR: this.path("tmp"),
    };
    const entries = () =>
      existsSync(log)
        ? readFileSync(log, "utf8")
            .split("\n")
            .slice(0, -1)
            .map((line) => JSON.parse(line))
        : [];
    const struck = () => entries().find((entry) => entry.struck);
    const { finished } = startCli([...this.command.args, ...flags], { cwd: this.folder, env, bin: this.bin });
    const outcome = finished.then(async (result): Promise<Outcome> => {
      expect(struck()?.struck, `the planned moment never came:\n${result.stderr}`).toBe(plan?.at);
      expect(result.stderr, "a stack trace or a raw system error").not.toMatch(/^\s+at |injected|HDF5-DIAG/m);
      // A command that was killed cannot wait for its children, which end as they find it gone.
      const alive = () => entries().flatMap(({ pid }) => (pid && processIsAlive(pid) ? pid : []));
      if (result.signal) await vi.waitUntil(() => alive().length === 0, { timeout: 60_000 });
      expect(alive(), "child processes").toEqual([]);
      return { ...result, moments: entries().flatMap(({ moment }) => moment ?? []) };
    });
    return { outcome, struck };
  }

  run(plan?: Plan, flags?: readonly string[]) {
    return this.start(plan, flags).outcome;
  }

  /** A hash of each file of the output that must come out the same every time. */
  result() {
    const out = this.path(this.command.out);
    if (!existsSync(out)) return {};
    const names = statSync(out).isFile()
      ? [""]
      : entriesBelow(out).filter((name) => statSync(join(out, name)).isFile());
    const contents = (path: string) =>
      path.endsWith("metrics.jsonl")
        ? readFileSync(path, "utf8").replaceAll(/"seconds":[\d.]+/g, "")
        : readFileSync(path);
    const lasting = names.filter((name) => !VOLATILE.test(name) && !isHidden(name));
    return Object.fromEntries(lasting.map((name) => [name, hash(contents(join(out, name)))]));
  }

  /** Locks and temporary files, in the output, the cache and the system's folder for them. */
  strays() {
    const isOddInCache = (name: string) => /^cache\/.*\.(?!(json|rgb|bin|f32)$)\w+$/.test(name);
    return entriesBelow(this.folder).filter((name) => isHidden(name) || name.startsWith("tmp/") || isOddInCache(name));
  }

  /** Of any stage of the run. */
  newestCheckpoint() {
    const paths = entriesBelow(this.folder).filter((name) => /checkpoints\/step-\d+\.safetensors$/.test(name));
    const writtenAt = (name: string) => statSync(this.path(name)).mtimeMs;
    return paths.sort((a, b) => writtenAt(a) - writtenAt(b)).at(-1);
  }
}
