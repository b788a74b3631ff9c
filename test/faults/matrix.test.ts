// Every command by every fault. docs/troubleshooting.md says what is promised, and how to run more than the usual slice.
import { createHash } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { repository } from "../support/shared.js";
import { COMMANDS, type Command, INPUTS } from "./commands.js";
import { FAULTS, type Fault, type Reference } from "./faults.js";
import { copy, newFolder, Trial } from "./trial.js";

const { REVERIE_FAULTS, REVERIE_FAULT_SEED = "0" } = process.env;
const SLICE_TRAINS = "vae train";

/** Each option keeps its place whatever others there are, so a new model or file seldom changes what is drawn. */
function shuffled<T>(options: readonly T[], purpose: string, nameOf: (option: T) => unknown = String): T[] {
  const place = (option: T) =>
    createHash("sha256")
      .update(`${REVERIE_FAULT_SEED} ${purpose} ${nameOf(option)}`)
      .digest("hex");
  return options
    .map((option) => ({ option, at: place(option) }))
    .sort((a, b) => (a.at < b.at ? -1 : 1))
    .map(({ option }) => option);
}

const faultsOf = (command: Command) => FAULTS.filter(({ fits }) => fits?.(command) ?? true);

/** Every fault on one command that trains, and a different one on each of those that do not. */
function slice() {
  const rows = new Map<Command, Fault[]>();
  for (const command of COMMANDS.filter(({ trains }) => !trains)) {
    const taken = [...rows.values()].flat();
    const left = faultsOf(command).filter((fault) => !taken.includes(fault));
    rows.set(command, shuffled(left, command.name, ({ name }) => name).slice(0, 1));
  }
  const training = COMMANDS.find(({ name }) => name === SLICE_TRAINS);
  return rows.set(training, faultsOf(training));
}

function once<Key, Value>(make: (key: Key) => Value) {
  const made = new Map<Key, Value>();
  return (key: Key) => made.get(key) ?? made.set(key, make(key)).get(key);
}

const inputAt = once(async (name: string) => {
  const path = join(newFolder(), name);
  await INPUTS[name](path);
  return path;
});

async function withInputs(command: Command) {
  const trial = new Trial(command);
  for (const name of command.needs) copy(await inputAt(name), trial.path(name));
  return trial;
}

async function leftAlone(trial: Trial): Promise<Reference> {
  const { status, stderr, moments } = await trial.run();
  expect([status, trial.strays()], stderr).toEqual([0, []]);
  return { trial, moments, result: trial.result() };
}

/** An output with the same files as the command's own, each with other contents. */
const earlierOutput = once(async (command: Command) => {
  const { trial, result } = await leftAlone(await withInputs(command));
  for (const name of Object.keys(result)) appendFileSync(trial.path(command.out, name), "\n");
  return trial.path(command.out);
});

async function prepared(command: Command) {
  const trial = await withInputs(command);
  if (!command.trains) copy(await earlierOutput(command), trial.path(command.out));
  return trial;
}

const referenceOf = once(async (command: Command) => leftAlone(await prepared(command)));

test("the matrix has a row for each command that trains, packs, imports or exports", () => {
  const record = readFileSync(join(repository, "records/flags.tsv"), "utf8");
  const verbs = [...record.matchAll(/^reverie ((?:\S+ )*(?:train\S*|pack|import|export))\tcommand/gm)].map(
    ([, verb]) => verb,
  );
  expect(verbs).toContain("river train-refiner");
  expect(verbs.filter((verb) => !COMMANDS.some(({ args }) => args.join(" ").startsWith(`${verb} `)))).toEqual([]);
});

const rows = REVERIE_FAULTS === "all" ? new Map(COMMANDS.map((command) => [command, faultsOf(command)])) : slice();

for (const [command, faults] of rows) {
  describe.skipIf(process.platform === "win32")(`${command.name}:`, () => {
    for (const fault of faults) {
      test(fault.name, async ({ onTestFailed }) => {
        const [reference, trial] = [await referenceOf(command), await prepared(command)];
        expect(Object.keys(reference.result)).not.toEqual([]);
        const chosen: unknown[] = [];
        const choose = <T>(options: readonly T[]) => {
          expect(options).not.toEqual([]);
          const [option] = shuffled(options, `${command.name} ${fault.name}`);
          chosen.push(option);
          return option;
        };
        onTestFailed(() => console.error(`reverie ${command.args.join(" ")}\nchosen: ${chosen.join(", ")}`));
        await fault.run({ command, reference, trial, earlier: trial.result(), choose });
      });
    }
  });
}
