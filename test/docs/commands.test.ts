import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { reverie } from "../../apps/reverie/dist/commands.js";
import { validate } from "../../packages/wiring/command/dist/fields.js";
import { parseArguments } from "../../packages/wiring/command/dist/parse.js";
import { resolve } from "../../packages/wiring/command/dist/resolve.js";
import { scratchFolder } from "../support/shared.js";
import { bins } from "./bins.js";
import { type Page, pages, parsePage, setsUpShell } from "./pages.js";

const cwd = scratchFolder();
/** Other ways to start `reverie`. */
const STARTERS = /^\s*(node \S*bin\/reverie\.js|(mpirun|srun|npx|docker run) .*?\breverie(:\w+)?(?= ))/gm;

/** `reverie-vae train` is `reverie vae train`. */
function asReverie([bin, ...args]: readonly string[]): string[] {
  if (!bins.has(bin)) throw new Error(`no app installs ${bin}`);
  return [...bin.split("-").slice(1), ...args];
}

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

async function parse(words: readonly string[]): Promise<void> {
  const { target, path, args } = await resolve(reverie, "reverie", asReverie(words));
  if (args.includes("--help") || args.includes("--version")) return;
  if ("commands" in target) throw new Error(`${path} needs a command`);
  const { json, threads, device, half, backend, ...own } = parseArguments(target, args).values;
  validate(target, own);
}

/** A command in a sentence may be partial and have placeholders, but its verbs and flags must exist. */
async function parseMention(mention: string): Promise<void> {
  const words = asReverie(mention.split(/\s+/));
  const end = words.findIndex((word) => !/^[a-z][\w-]*$/.test(word));
  const { target } = await resolve(reverie, "reverie", end < 0 ? words : words.slice(0, end));
  if ("commands" in target) return;
  for (const flag of words.filter((word) => /^--\w/.test(word) && word !== "--help")) {
    try {
      parseArguments(target, [flag]);
    } catch (error) {
      if (!/needs a value/.test(error.message)) throw error;
    }
  }
}

async function faultsOf(page: Page): Promise<string[]> {
  const mentions = [...page.prose.matchAll(/`(reverie(?:-[a-z\d]+)? [^`]+)`/g)].map(([, text]) => text);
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
