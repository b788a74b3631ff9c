import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/shared.js";
import { bins } from "./bins.js";
import { type Page, pages, parsePage, setsUpShell } from "./pages.js";
import { isWhole, parse, parseMention } from "./parser.js";
import { trialOf } from "./trials.js";

const cwd = scratchFolder();
/** Other ways to start `reverie`. */
const STARTERS = /^\s*(node \S*bin\/reverie\.js|(mpirun|srun|npx|docker run) .*?\breverie(:\w+)?(?= ))/gm;

/** The words of each of our commands, marked or not, as bash expands them. Nothing is run. */
function commandLines({ snippets }: Page): string[][] {
  const ours = snippets
    .filter((snippet) => snippet.language === "sh" && !/^(alias|cd) /.test(snippet.text))
    .map((snippet) => ({ ...snippet, text: snippet.text.replace(STARTERS, "reverie") }))
    .filter((snippet) => setsUpShell(snippet) || /^\s*(\w+=\S* )*reverie/m.test(snippet.text));
  if (ours.length === 0) return [];
  const printers = [...bins.keys()].map((bin) => `${bin}() { printf '%s\\0' ${bin} "$@" >&3; echo >&3; }`);
  const script = ["exec 3>&1", "set -e", "PATH=", ...printers, ...ours.map(({ text }) => text)].join("\n");
  const lines = execFileSync("bash", ["-c", script], { cwd, encoding: "utf8" }).split("\0\n");
  return lines.slice(0, -1).map((line) => line.split("\0"));
}

async function faultsOf(page: Page): Promise<string[]> {
  const mentions = page.mentions.map(({ text }) => text).filter((text) => text.startsWith("reverie"));
  const checks = [
    ...commandLines(page).map((words) => [words.join(" "), parse(words)] as const),
    ...mentions.map((text) => [text, parseMention(text)] as const),
  ].map(([text, check]) => check.then(() => []).catch((error) => [`${page.path}: ${text}: ${error.message}`]));
  return (await Promise.all(checks)).flat();
}

describe.skipIf(process.platform === "win32")("the parser", () => {
  test("accepts every documented command line", async () => {
    expect((await Promise.all(pages.map(faultsOf))).flat()).toEqual([]);
  });

  test.each([
    ["```sh\nreverie river train --data a --out b \\\n  --minuets 3  # needs: a GPU\n```", /unknown flag --minuets/],
    ["```sh\nfor n in 1 x; do\n  reverie-vae train --data a --out b --steps $n\ndone\n```", /must be a number/],
    ["```sh\nmpirun -n 2 reverie river sample --out b\n```", /--model is required/],
    ["Run `reverie vae trian`.", /unknown command "trian"/],
    ["Run `reverie export --model M --fromat web`.", /unknown flag --fromat/],
  ])("finds the fault in %j", async (markdown, fault) => {
    expect(await faultsOf(parsePage("page.md", markdown))).toEqual([expect.stringMatching(fault)]);
  });
});

test("a command in a sentence is tried with values for its capitals, unless it is only a name", async () => {
  const { mentions } = parsePage(
    "page.md",
    "`a` or `reverie export --format web`, then\n`reverie inspect\nPATH` (needs: luck)",
  );
  expect(mentions.map(({ line, needs }) => [line, needs])).toEqual([
    [1, undefined],
    [2, "luck"],
  ]);
  const trials = mentions.map(({ text }) => trialOf(text));
  expect(trials).toEqual(["reverie export --format web", "reverie inspect clip.mp4"]);
  expect(await Promise.all(trials.map(isWhole))).toEqual([false, true]);
});
