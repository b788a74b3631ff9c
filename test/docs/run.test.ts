import { beforeAll, describe, test } from "vitest";
import { golden, missing, scratchFolder } from "../support/shared.js";
import { Desk } from "./desk.js";
import { pages, type Snippet } from "./pages.js";
import { ORIGINALS, standInsOf } from "./stand-ins.js";

/** What `npm test` has time for. `npm run test:docs` runs every page. */
const USUAL_PAGES = /^(README|docs\/guide|packages\/(core|data|training|wiring)\/\w+\/README)\.md$/;
/** The checks themselves, which .ci/run runs, and of which this test is a part. */
const CHECKS = /^(npm test|npm run (setup|lint|typecheck|test:\w+)|bash \.ci\/run)(\s|$)/;

const isRun = ({ text, needs }: Snippet) => needs === undefined && !CHECKS.test(text);
const lacksGolden = ({ text }: Snippet) => standInsOf(text).some((name) => name in ORIGINALS) && missing(golden());

const chosen = pages
  .filter(({ path }) => process.env.MODE === "every-page" || USUAL_PAGES.test(path))
  .map((page) => ({ ...page, snippets: page.snippets.filter(isRun) }))
  .filter(({ snippets }) => snippets.length > 0);

const desk = new Desk(scratchFolder());
beforeAll(() => desk.install());

for (const page of chosen) {
  const { path, snippets } = page;
  describe.skipIf(process.platform === "win32")(path, () => {
    beforeAll(() => desk.turnPage(page));
    for (const [index, snippet] of snippets.entries()) {
      const title = `line ${snippet.line}: ${snippet.text.split("\n")[0]}`;
      test.skipIf(snippets.slice(0, index + 1).some(lacksGolden))(title, () => desk.paste(snippet));
    }
  });
}
