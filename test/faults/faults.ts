// The columns of the matrix: each fault, the moments at which it may strike, and what is promised of it.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, vi } from "vitest";
import { clearLeftovers } from "../../packages/core/base/dist/node/index.js";
import { openModelFolder } from "../../packages/core/checkpoint/dist/index.js";
import type { Command } from "./commands.js";
import { copy, type Outcome, type Plan, type Trial } from "./trial.js";

/** The command, left alone. */
export interface Reference {
  readonly trial: Trial;
  readonly moments: readonly string[];
  readonly result: Record<string, string>;
}

export interface Cell {
  readonly command: Command;
  readonly reference: Reference;
  /** Holds the inputs and, unless the command trains, an earlier output. */
  readonly trial: Trial;
  readonly earlier: Record<string, string>;
  /** One of them, by the seed. */
  choose<T>(options: readonly T[]): T;
}

export interface Fault {
  readonly name: string;
  readonly fits?: (command: Command) => boolean;
  run(cell: Cell): Promise<void>;
}

const isChange = (moment: string) => !/^(read|ffmpeg) /.test(moment);
/** status.json and the removal of a lock may fail without harm. */
const isNeeded = (moment: string) => isChange(moment) && !/status\.json|\.partial \d|^remove /.test(moment);
/** How often these are written depends on the clock. */
const isCertain = (moment: string) =>
  !/metrics|tensorboard|status\.json|\.partial \d|derived/.test(moment) || moment.endsWith(" 1");

/** Those before the last one that `isLast`, and that one. */
const upTo = (moments: readonly string[], isLast: (moment: string) => boolean) =>
  moments.slice(0, moments.findLastIndex(isLast) + 1);

function planOf({ choose }: Cell, fault: Plan["fault"], moments: readonly string[]): Plan {
  return { fault, at: choose(moments.filter(isCertain)), variant: choose([false, true]) };
}

/** The last line is the error. */
function expectFailure({ status, stderr }: Outcome, statuses: readonly number[], cause: RegExp | string) {
  expect(stderr.slice(stderr.lastIndexOf("error: ")), stderr).toMatch(cause);
  expect(statuses, stderr).toContain(status);
}

async function expectNothingLost({ command, trial, earlier, reference }: Cell, { moments }: Outcome, { at }: Plan) {
  if (command.trains) {
    const before = reference.moments
      .slice(0, reference.moments.indexOf(at))
      .filter((moment) => moments.includes(moment));
    for (const [action, path] of before.map((moment) => moment.split(" "))) {
      if (action === "move" && /^out\/[^.]*\.safetensors$/.test(path))
        expect(existsSync(trial.path(path)), path).toBe(true);
    }
    for (const folder of ["out", "out/best", "out/tokenizer"].map((name) => trial.path(name))) {
      if (existsSync(`${folder}/config.json`)) await openModelFolder(folder);
    }
    return;
  }
  // Stopped in the exchange itself, it has both outputs on disk. This is the first thing that any next command does.
  if (/\/(earlier|ready)\b/.test(moments.join() + at))
    for (const folder of [trial.folder, trial.path(command.out)]) clearLeftovers(folder);
  expect([earlier, reference.result]).toContainEqual(trial.result());
}

/** The next command loses no step that was saved, ends as one left alone, and clears up. */
async function expectRecovery({ command, trial, reference }: Cell) {
  const saved = /step-0*(\d+)/.exec(trial.newestCheckpoint() ?? "")?.[1];
  const { status, stderr } = await trial.run(undefined, command.trains ? ["--resume"] : []);
  expect(status, stderr).toBe(0);
  if (saved !== undefined) expect(stderr).toMatch(saved === "4" ? "is complete" : `resuming from step ${saved}\n`);
  expect(trial.result()).toEqual(reference.result);
  expect(trial.strays()).toEqual([]);
}

const decodes = ({ needs }: Command) => needs.some((name) => /\.(mp4|wav)$|^clips$/.test(name));

const DAMAGES = [
  (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1),
  (bytes: Buffer) => bytes.subarray(0, 0),
  (bytes: Buffer) => Buffer.alloc(bytes.length),
];
/** Only a checksum shows this one, and a model's file has none. */
const flipBit = (bytes: Buffer) => bytes.with(-9, bytes.at(-9) ^ 1);
const damage = (path: string, how: (bytes: Buffer) => Uint8Array) => writeFileSync(path, how(readFileSync(path)));

export const FAULTS: readonly Fault[] = [
  {
    name: "kill -9",
    async run(cell) {
      const plan = planOf(cell, "kill", cell.reference.moments);
      const outcome = await cell.trial.run(plan);
      // `play` outlives the process that it trains in.
      if (outcome.signal !== "SIGKILL") expectFailure(outcome, [1], /training stopped \(SIGKILL\).*--resume/);
      await expectNothingLost(cell, outcome, plan);
      await expectRecovery(cell);
    },
  },
  {
    name: "a full disk",
    async run(cell) {
      const writes = cell.reference.moments.filter((moment) => moment.startsWith("write "));
      const plan = planOf(cell, "full", upTo(writes, isNeeded));
      const outcome = await cell.trial.run(plan);
      expectFailure(outcome, [1], /^error: (out|\/.*\/cache\/)[^:]*: the disk is full; free/);
      expect(outcome.stderr).not.toContain(".partial");
      expect(cell.trial.strays()).toEqual([]);
      await expectNothingLost(cell, outcome, plan);
      await expectRecovery(cell);
    },
  },
  {
    name: "a read-only folder",
    async run(cell) {
      const plan = planOf(cell, "readOnly", upTo(cell.reference.moments.filter(isChange), isNeeded));
      const outcome = await cell.trial.run(plan);
      expectFailure(outcome, [2], /^error: (out|\/.*\/cache\/)[^:]*: (the disk is read-only|permission denied); /);
      await expectNothingLost(cell, outcome, plan);
      await expectRecovery(cell);
    },
  },
  {
    name: "a folder losing its permissions",
    // They do not bind root.
    fits: () => process.getuid?.() !== 0,
    async run(cell) {
      const plan = planOf(cell, "forbid", upTo(cell.reference.moments.filter(isChange), isNeeded));
      const outcome = await cell.trial.run(plan).finally(() => execFileSync("chmod", ["-R", "u+w", cell.trial.folder]));
      expectFailure(outcome, [2], /^error: (out|\/.*\/cache\/)[^:]*: permission denied; /);
      await expectNothingLost(cell, outcome, plan);
      await expectRecovery(cell);
    },
  },
  {
    name: "ffmpeg dying",
    fits: decodes,
    async run(cell) {
      const plan = planOf(
        cell,
        "ffmpeg",
        cell.reference.moments.filter((moment) => moment.startsWith("ffmpeg ")),
      );
      const outcome = await cell.trial.run(plan);
      expect(cell.trial.strays()).toEqual([]);
      if (plan.at.startsWith("ffmpeg writing")) {
        expect(outcome.stderr).toMatch(/no preview at step \d: ffmpeg was ended by SIG(KILL|TERM)/);
        expect([outcome.status, cell.trial.result()]).toEqual([0, cell.reference.result]);
        return;
      }
      expectFailure(outcome, [1], /ffmpeg was ended by SIG(KILL|TERM) while reading \S+\.(mp4|wav); /);
      await expectNothingLost(cell, outcome, plan);
      await expectRecovery(cell);
    },
  },
  {
    name: "a data file vanishing",
    async run(cell) {
      const { command, trial, reference } = cell;
      const reads = reference.moments.filter((moment) => moment.startsWith("read "));
      // What has gone before its folder is listed was never part of the data.
      const plan = planOf(cell, "hideInput", reads.slice(command.input.includes("/") ? 1 : 0));
      const outcome = await trial.run(plan);
      expectFailure(outcome, [2], new RegExp(`${command.input}: (no such file|it was moved or deleted)`));
      expect(trial.strays()).toEqual([]);
      await expectNothingLost(cell, outcome, plan);
      renameSync(trial.path(`${command.input}.away`), trial.path(command.input));
      await expectRecovery(cell);
    },
  },
  {
    name: "the cache vanishing",
    fits: (command) => command.trains && decodes(command),
    async run(cell) {
      const { trial, reference } = cell;
      const saves = reference.moments.filter((moment) => /^move out\/(\w+\/)?checkpoints\/step-0+2\./.test(moment));
      const plan = planOf(cell, "deleteCache", saves);
      const outcome = await trial.run(plan);
      expect(trial.strays()).toEqual([]);
      // A model that holds its samples in memory does not notice.
      if (outcome.status === 0) return expect(trial.result()).toEqual(reference.result);
      expectFailure(outcome, [1], /this cache file was deleted while in use/);
      expect(outcome.stderr).toMatch(/is saved at step \d; --resume goes on/);
      await expectNothingLost(cell, outcome, plan);
      await expectRecovery(cell);
    },
  },
  {
    name: "a damaged checkpoint",
    fits: ({ trains, input }) => trains || input.endsWith(".safetensors"),
    async run({ command, trial, reference, earlier, choose }) {
      if (command.trains) {
        copy(reference.trial.path("out"), trial.path("out"));
        const path = trial.path(reference.trial.newestCheckpoint());
        damage(path, choose([...DAMAGES, flipBit]));
        rmSync(trial.path("out/model.safetensors"));
        const { status, stderr } = await trial.run(undefined, ["--resume"]);
        expect(stderr).toMatch(new RegExp(`going back to step 2, since .*${basename(path)}`));
        expect([status, trial.result(), existsSync(`${path}.damaged`)], stderr).toEqual([0, reference.result, true]);
      } else {
        damage(trial.path(command.input), choose(DAMAGES));
        expectFailure(await trial.run(), [2], new RegExp(`${command.input}: .*(damaged|not a safetensors file)`));
        expect(trial.result()).toEqual(earlier);
      }
      expect(trial.strays()).toEqual([]);
    },
  },
  {
    name: "two runs on one folder",
    async run(cell) {
      const { command, trial, reference } = cell;
      const isLast = (moment: string) => (command.trains ? /^move out\/report\.html/ : /^move /).test(moment);
      const working = upTo(reference.moments, isLast).filter(
        (moment) => isChange(moment) && !/\.lock|^create out \d/.test(moment),
      );
      const first = trial.start(planOf(cell, "pause", working));
      const { pid } = await vi.waitUntil(first.struck, { timeout: 120_000 });
      const second = await trial
        .run(undefined, command.trains ? ["--force"] : [])
        .finally(() => process.kill(pid, "SIGCONT"));
      const { status, stderr } = await first.outcome;
      expectFailure(second, [2], `${command.out}: another run, process ${pid}, is writing here`);
      expect([status, trial.result(), trial.strays()], stderr).toEqual([0, reference.result, []]);
    },
  },
];
