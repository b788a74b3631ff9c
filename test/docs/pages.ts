import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../support/shared.js";

/** One shell command, or a whole program. */
export interface Snippet {
  readonly language: string;
  readonly text: string;
  /** In its page, from 1. */
  readonly line: number;
  /** What the comment "needs: …" says that it cannot run without. */
  readonly needs?: string;
}

export interface Block {
  readonly language: string;
  readonly line: number;
  readonly lines: readonly string[];
}

export interface Page {
  /** From the top of the repository. */
  readonly path: string;
  /** The page with its blocks blanked. */
  readonly prose: string;
  readonly blocks: readonly Block[];
  readonly snippets: readonly Snippet[];
  /** The commands in its sentences and tables. */
  readonly mentions: readonly Snippet[];
}

/** Blocks in these languages are read, not run. */
const DATA = ["", "text", "json", "yaml", "csv"];
const FENCE = /^( *)(`{3,}|~{3,}) *(\S*).*\n([\s\S]*?)^ *\2 *$/gm;
const MARK = /(?:^|\s)(?:#|\/\/) needs: (\S.*)$/m;

const occurrences = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const lineAt = (text: string, index: number): number => 1 + occurrences(text.slice(0, index), /\n/g);

function isUnfinished(command: string): boolean {
  const code = command.replace(/(^|\s)#.*$/gm, "");
  const open = occurrences(code, /^\s*(for|while|if)\s/gm) - occurrences(code, /(^|;)\s*(done|fi)\b/gm);
  return open > 0 || /(\\|&&|\|)\s*$/.test(code);
}

/** A mark at the end of a command is for that command, and one on its own line for the rest of the block. */
function commandsOf({ language, line, lines }: Block): Snippet[] {
  const commands: Snippet[] = [];
  let restNeeds: string | undefined;
  for (let i = 0; i < lines.length; i++) {
    const first = i;
    let text = lines[i];
    while (isUnfinished(text) && i + 1 < lines.length) text += `\n${lines[++i]}`;
    const needs = MARK.exec(text)?.[1] ?? restNeeds;
    if (/^\s*(#|$)/.test(text)) restNeeds = needs;
    else commands.push({ language, text, line: line + 1 + first, needs });
  }
  return commands;
}

function snippetsOf(block: Block): Snippet[] {
  const { language, line, lines } = block;
  if (DATA.includes(language)) return [];
  const text = lines.join("\n");
  return language === "sh" ? commandsOf(block) : [{ language, text, line, needs: MARK.exec(text)?.[1] }];
}

function mentionsIn(prose: string): Snippet[] {
  return [...prose.matchAll(/`([^`]+)`(?:\s\(needs: ([^)]+)\))?/g)]
    .map(({ 1: code, 2: needs, index }) => ({ text: code.replace(/\s+/g, " "), needs, index }))
    .filter(({ text }) => /^(reverie(-[a-z\d]+)? |node bench\/)/.test(text))
    .map(({ text, needs, index }) => ({ language: "sh", text, needs, line: lineAt(prose, index) }));
}

export function parsePage(path: string, markdown: string): Page {
  const blocks = [...markdown.matchAll(FENCE)].map(({ 1: indent, 3: language, 4: body, index }) => ({
    language,
    line: lineAt(markdown, index),
    lines: body.split("\n").map((text) => text.slice(indent.length)),
  }));
  const prose = markdown.replace(FENCE, (block) => block.replace(/[^\n]/g, ""));
  return { path, prose, blocks, snippets: blocks.flatMap(snippetsOf), mentions: mentionsIn(prose) };
}

/** Every Markdown file that git tracks, or would if it were added, but for the history that changesets write. */
export const pages: readonly Page[] = execFileSync(
  "git",
  ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.md", ":!*CHANGELOG.md", ":!.changeset"],
  { cwd: repository, encoding: "utf8" },
)
  .split("\0")
  .filter((path) => path && existsSync(join(repository, path)))
  .map((path) => parsePage(path, readFileSync(join(repository, path), "utf8")));

/** Whether a command changes the shell, for the commands after it. */
export const setsUpShell = ({ language, text }: Snippet): boolean =>
  language === "sh" && /^((alias|export|cd)\s[^&;]*|\w+=("[^"]*"|\S*)\s*(#.*)?)$/.test(text);
