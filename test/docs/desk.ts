import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cp, mkdir, rm, symlink, writeFile } from "node:fs/promises";
import { delimiter, dirname, join } from "node:path";
import { expect } from "vitest";
import { installSettings } from "../../scripts/installs/project.js";
import { startRegistry } from "../../scripts/installs/registry.js";
import { repository } from "../support/shared.js";
import { bins } from "./bins.js";
import { type Page, type Snippet, setsUpShell } from "./pages.js";
import { runToEnd } from "./process.js";
import { standInsOf, writeStandIn } from "./stand-ins.js";
import { BROWSER, HUB, REGISTRY } from "./tools.js";

const LINKED = ["apps", "bench", "checkpoints", "configs", "examples", "packages"];
/** The other libraries that examples import, and a package that has each. */
const LIBRARIES = { zod: "packages/core/base", "@tensorflow/tfjs": "packages/core/tfjs" };
const COPY = { recursive: true, preserveTimestamps: true };
/** Lets mpirun start more ranks than there are cores, and as root. */
const ANY_MACHINE_FOR_MPI = {
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  PRTE_MCA_rmaps_default_mapping_policy: ":oversubscribe",
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
};

/** Without what npm and Vitest have set. */
const readersEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_(OPTIONS|PATH|ENV)|INIT_CWD|VITEST|MODE$)/.test(name)),
  );

const readManifest = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

async function link(target: string, path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await symlink(target, path);
}

/** A command's words, however it is wrapped and commented. */
const wordsOf = (text: string): string[] => text.replace(/\s#.*$/gm, "").split(/[\s\\]+/);

function outOf(words: readonly string[]): string | undefined {
  return words.find((_, i) => /^--out(put)?(_dir\w*)?$/.test(words[i - 1]));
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
    await link(join(repository, "../shared"), join(this.#root, "shared"));
    await link(process.execPath, join(this.#root, "bin", "node"));
    for (const [name, script] of bins) {
      await writeFile(join(this.#root, "bin", name), `#!/bin/sh\nexec node "${script}" "$@"\n`, { mode: 0o755 });
    }
  }

  async turnPage({ blocks }: Page): Promise<void> {
    [this.#shell, this.#written] = [[], []];
    await rm(this.#folder, { recursive: true, force: true });
    for (const name of LINKED) await link(join(repository, name), join(this.#folder, name));
    // The set-up has been run already, and the other scripts would change the checkout.
    const { demo, bench } = readManifest(repository).scripts;
    const scripts = { setup: "true", demo, bench, pack: `node "${join(repository, "scripts/pack.js")}"` };
    await writeFile(join(this.#folder, "package.json"), JSON.stringify({ type: "module", scripts }));
    for (const { lines } of blocks) {
      const [, name] = /^# ([\w-]+\.yaml)$/.exec(lines[0]) ?? [];
      if (name) await writeFile(join(this.#folder, name), lines.join("\n"));
    }
  }

  async paste(snippet: Snippet): Promise<void> {
    const { language, text } = snippet;
    for (const name of standInsOf(text)) await this.#provide(name);
    if (language === "js" && BROWSER.isUsedBy(text)) {
      return (await import("./browser.js")).runInBrowser(text, join(this.#folder, "page"));
    }
    if (language === "js") {
      await writeFile(join(this.#folder, "example.js"), text);
      return this.#run("node example.js");
    }
    if (/^reverie[^$&|;>]*$/.test(text)) return this.#runOnce(text);
    if (REGISTRY.isUsedBy(text)) return this.#runInProject(text);
    if (/\bnpx vitest /.test(text)) return runToEnd(text, repository, readersEnvironment());
    await this.#run(text);
    if (setsUpShell(snippet)) this.#shell.push(text);
  }

  /** A command in a sentence stands by itself, so it may write where another did. */
  async try(mention: Snippet): Promise<void> {
    const out = outOf(wordsOf(mention.text));
    if (out) await rm(join(this.#folder, out), { recursive: true, force: true });
    await this.paste(mention);
  }

  /** Each install gets an empty project beside the clone, in which the scope points at an empty registry on loopback. */
  async #runInProject(text: string): Promise<void> {
    const project = join(this.#root, "project");
    const registry = await startRegistry();
    if (text.startsWith("npm install")) await rm(project, { recursive: true, force: true });
    await mkdir(project, { recursive: true });
    if (!existsSync(join(project, "package.json"))) await writeFile(join(project, "package.json"), "{}");
    await writeFile(join(project, ".npmrc"), `@reverie:registry=${registry.url}\n`);
    await runToEnd(text, project, { ...readersEnvironment(), ...installSettings(registry), CLONE: repository });
    expect(registry.asked.filter((path) => path.startsWith("@reverie"))).toEqual([]);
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
    return runToEnd(script, this.#folder, {
      ...readersEnvironment(),
      PATH: [join(this.#root, "bin"), process.env.PATH].join(delimiter),
      HOME: this.#root,
      PWD: this.#folder,
      REVERIE_MAX_STEPS: "2",
      REVERIE_CACHE: join(this.#root, "cache"),
      // Any other download must fail on every machine.
      ...(!HUB.isUsedBy(text) && { HF_HUB_OFFLINE: "1" }),
      ...ANY_MACHINE_FOR_MPI,
      HF_HUB_CACHE: join(this.#root, "hub"),
    });
  }
}
