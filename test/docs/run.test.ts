import { beforeAll, describe, test } from "vitest";
import { requiresAll, scratchFolder } from "../support/shared.js";
import { Desk } from "./desk.js";
import { type Page, pages, type Snippet } from "./pages.js";
import { isWhole } from "./parser.js";
import { GOLDEN, toolsOf } from "./tools.js";
import { trialOf } from "./trials.js";

const EVERY_PAGE = process.env.MODE === "every-page";
/** What `npm test` has time for. `npm run test:docs` runs every page. */
const USUAL_PAGES = /^(README|docs\/guide|packages\/(core|data|training|wiring)\/\w+\/README)\.md$/;
/** The checks themselves, which .ci/run runs, and of which this test is a part. */
const CHECKS = /^(npm test|npm run (setup|lint|typecheck|test:\w+)|bash \.ci\/run)(\s|$)/;
/** A git install builds the whole repository. */
const TIMEOUT_MS = EVERY_PAGE ? 1_200_000 : undefined;

const tried = (snippet: Snippet) => (snippet.language === "sh" ? { ...snippet, text: trialOf(snippet.text) } : snippet);
const blocksOf = ({ snippets }: Page) => snippets.filter(({ text }) => !CHECKS.test(text)).map(tried);

function usualSnippets(page: Page): Snippet[] {
  if (!USUAL_PAGES.test(page.path)) return [];
  return blocksOf(page).filter((snippet) => !snippet.needs && toolsOf(snippet).length === 0);
}

const seen = new Set(pages.flatMap(({ snippets }) => snippets.map(({ text }) => text)));

/** The blocks, and then each whole command in a sentence or a table that stands nowhere before. */
async function allSnippets(page: Page): Promise<Snippet[]> {
  const snippets = blocksOf(page);
  for (const mention of page.mentions) {
    if (!seen.has(mention.text) && (await isWhole(trialOf(mention.text)))) snippets.push(tried(mention));
    seen.add(mention.text);
  }
  return snippets;
}

const desk = new Desk(scratchFolder());
beforeAll(() => desk.install());

for (const page of pages) {
  const snippets = EVERY_PAGE ? await allSnippets(page) : usualSnippets(page);
  if (snippets.length === 0) continue;
  describe.skipIf(process.platform === "win32")(page.path, () => {
    beforeAll(() => desk.turnPage(page));
    for (const [index, snippet] of snippets.entries()) {
      test(`line ${snippet.line}: ${snippet.text.split("\n")[0]}`, { timeout: TIMEOUT_MS }, async ({ skip }) => {
        if (snippet.needs) skip(`needs ${snippet.needs}`);
        const usesGolden = snippets.slice(0, index + 1).some(({ text }) => GOLDEN.isUsedBy(text));
        for (const tool of [...toolsOf(snippet), ...(usesGolden ? [GOLDEN] : [])]) {
          if (!requiresAll && !(await tool.isHere())) skip(`needs ${tool.name}`);
        }
        await (page.mentions.some(({ line }) => line === snippet.line) ? desk.try(snippet) : desk.paste(snippet));
      });
    }
  });
}
