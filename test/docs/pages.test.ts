import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/shared.js";
import { type Page, pages, parsePage } from "./pages.js";
import { BROWSER } from "./tools.js";

/** As GitHub makes them, with a number after each repeat. */
function anchorsOf({ prose }: Page): string[] {
  const slugs = [...prose.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, i) => {
    const repeats = slugs.slice(0, i).filter((earlier) => earlier === slug).length;
    return repeats > 0 ? `${slug}-${repeats}` : slug;
  });
}

function brokenLinks(page: Page): string[] {
  const links = [...page.prose.replace(/`[^`]*`/g, "").matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
  const isBroken = (link: string) => {
    const [file, anchor] = link.split("#");
    const path = posix.join(posix.dirname(page.path), file);
    const target = file ? pages.find((other) => other.path === path) : page;
    if (target && anchor) return !anchorsOf(target).includes(anchor);
    return !existsSync(join(repository, path));
  };
  return links.filter((link) => !/^\w+:/.test(link) && isBroken(link)).map((link) => `${page.path}: ${link}`);
}

test("every link leads to a file, and every anchor to a heading", () => {
  expect(pages.flatMap(brokenLinks)).toEqual([]);
  const page = parsePage("docs/new.md", "# A `b`, c\n[1](#a-b-c) [2](#d) [3](cli.md#demo) [4](cli.md#no) [5](no.md)");
  expect(brokenLinks(page)).toEqual(["docs/new.md: #d", "docs/new.md: cli.md#no", "docs/new.md: no.md"]);
});

test("every block of code is sh or js, which are run, or says what it needs", () => {
  const unrun = pages.flatMap(({ path, snippets }) =>
    snippets
      .filter(({ language, needs }) => !["sh", "js"].includes(language) && !needs)
      .map(({ language, line }) => `${path}:${line} is ${language}`),
  );
  const unnamed = pages.flatMap(({ path, blocks }) =>
    blocks
      .filter(({ language, lines }) => !language && /^(reverie|npm|node|import) /.test(lines[0]))
      .map(({ line }) => `${path}:${line} names no language`),
  );
  expect([...unrun, ...unnamed]).toEqual([]);
});

test("every package and app has an example that runs in Node", () => {
  const readmes = pages.filter(({ path }) => /^(packages\/[^/]+|apps)\/[^/]+\/README\.md$/.test(path));
  expect(readmes.length).toBeGreaterThan(40);
  const without = readmes.filter(({ snippets }) =>
    snippets.every(({ needs, text }) => needs || BROWSER.isUsedBy(text)),
  );
  expect(without.map(({ path }) => path)).toEqual([]);
});

test("a mark covers its command, or from a line of its own the rest of its block", () => {
  const block = (lines: string[]) => ["```sh", ...lines, "```", ""].join("\n");
  const markdown = block(["a", "b \\", "  c # needs: a GPU", "d", "# needs: a day", "", "e", "f"]) + block(["g"]);
  expect(parsePage("page.md", markdown).snippets.map(({ text, line, needs }) => [text[0], line, needs])).toEqual([
    ["a", 2, undefined],
    ["b", 3, "a GPU"],
    ["d", 5, undefined],
    ["e", 8, "a day"],
    ["f", 9, "a day"],
    ["g", 12, undefined],
  ]);
});
