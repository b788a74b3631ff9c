import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cp, mkdir, rm, symlink, writeFile } from "node:fs/promises";
import { delimiter, dirname, join } from "node:path";
import { expect } from "vitest";
import { repository } from "../support/shared.js";
import { bins } from "./bins.js";
import { type Page, type Snippet, setsUpShell } from "./pages.js";
import { runToEnd } from "./process.js";
import { standInsOf, writeStandIn } from "./stand-ins.js";

const LINKED = ["apps", "bench", "checkpoints", "configs", "examples", "packages"];
/** The other libraries that examples import, and a package that has each. */
const LIBRARIES = { zod: "packages/core/base", "@tensorflow/tfjs": "packages/core/tfjs" };
const COPY = { recursive: true, preserveTimestamps: true };

const readManifest = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

async function link(target: string, path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await symlink(target, path);
}

/** A command's words, however it is wrapped and commented. */
const wordsOf = (text: string): string[] => text.replace(/\s#.*$/gm, "").split(/[\s\\]+/);

function outOf(words: readonly string[]): string | undefined {
  return words.includes("--out") ? words[words.indexOf("--out") + 1] : undefined;
}

/** Where a reader pastes a page: a folder like a clone, with our packages and programs installed. */
export class Desk {
  readonly #root: string;
  /** The same for every page, so that the product's caches carry over. */
  readonly #folder: string;
  /** Where the output of each command is kept, by the command and those that it builds on. */
  readonly #kept = new Map<string, string>();
  #shell: string[] = [];
  #written: { out: string; history: string }[] = [];

  constructor(root: string) {
    this.#root = root;
    this.#folder = join(root, "reverie");
  }

  async install(): Promise<void> {
    const modules = join(this.#root, "node_modules");
    const packages = join(repository, "packages");
    for (const group of readdirSync(packages)) {
      for (const name of readdirSync(join(packages, group))) {
        await link(join(packages, group, name), join(modules, "@reverie", name));
      }
    }
    for (const [name, user] of Object.entries(LIBRARIES)) {
      await link(join(repository, user, "node_modules", name), join(modules, name));
    }
    await mkdir(join(this.#root, "bin"));
    for (const [name, script] of bins) {
      await writeFile(join(this.#root, "bin", name), `#!/bin/sh\nexec node "${script}" "$@"\n`, { mode: 0o755 });
    }
  }

  async turnPage({ blocks }: Page): Promise<void> {
    [this.#shell, this.#written] = [[], []];
    await rm(this.#folder, { recursive: true, force: true });
    for (const name of LINKED) await link(join(repository, name), join(this.#folder, name));
    // The set-up has been run already, and the other scripts would change the checkout.
    const scripts = { setup: "true", demo: readManifest(repository).scripts.demo };
    await writeFile(join(this.#folder, "package.json"), JSON.stringify({ type: "module", scripts }));
    for (const { lines } of blocks) {
      const [, name] = /^# ([\w-]+\.yaml)$/.exec(lines[0]) ?? [];
      if (name) await writeFile(join(this.#folder, name), lines.join("\n"));
    }
  }

  async paste(snippet: Snippet): Promise<void> {
    const { language, text } = snippet;
    for (const name of standInsOf(text)) await this.#provide(name);
    if (language === "js") {
      await writeFile(join(this.#folder, "example.js"), text);
      return this.#run("node example.js");
    }
    if (/^reverie[^$&|;>]*$/.test(text)) return this.#runOnce(text);
    await this.#run(text);
    if (setsUpShell(snippet)) this.#shell.push(text);
  }

  async #provide(name: string): Promise<void> {
    if (existsSync(join(this.#folder, name))) return;
    const made = join(this.#root, "stand-ins", name);
    if (!existsSync(made)) await writeStandIn(name, join(made, name));
    await cp(made, this.#folder, COPY);
  }

  /** A command that an earlier page ran on the same inputs gets that run's output. */
  async #runOnce(text: string): Promise<void> {
    const words = wordsOf(text);
    const inputs = this.#written.filter(({ out }) => words.some((word) => `${word}/`.startsWith(`${out}/`)));
    const history = JSON.stringify([this.#shell, words, inputs.map((input) => input.history)]);
    const out = outOf(words);
    const earlier = this.#kept.get(history);
    const kept = earlier ?? join(this.#root, "kept", String(this.#kept.size));
    if (!earlier) await this.#run(text);
    if (out) {
      const path = join(this.#folder, out);
      if (earlier) await cp(kept, path, COPY);
      expect(existsSync(path), `${out} is written`).toBe(true);
      if (!earlier) await cp(path, kept, COPY);
      this.#written.push({ out, history });
    }
    this.#kept.set(history, kept);
  }

  #run(text: string): Promise<void> {
    const script = ["set -euo pipefail", "shopt -s expand_aliases", ...this.#shell, text].join("\n");
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(npm_|NODE_OPTIONS|NODE_PATH|INIT_CWD)/.test(name),
    );
    return runToEnd(script, this.#folder, {
      ...Object.fromEntries(inherited),
      PATH: [join(this.#root, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
      HOME: this.#root,
      PWD: this.#folder,
      REVERIE_MAX_STEPS: "2",
      REVERIE_CACHE: join(this.#root, "cache"),
      // An unmarked download must fail on every machine.
      HF_HUB_OFFLINE: "1",
      HF_HUB_CACHE: join(this.#root, "hub"),
    });
  }
}
