// Each check gets an empty project, installs Reverie into it in one of the documented ways, and uses it.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeVideo } from "../../packages/data/media/dist/index.js";
import { kindNames } from "../../packages/wiring/models/dist/table.js";
import { plainRanges } from "../stage.js";
import { manifestOf, publishedPackages, root } from "../workspace.js";

const SIDE = 32;
const BUNDLED = readdirSync(join(root, "checkpoints"))
  .filter((name) => existsSync(join(root, "checkpoints", name, "config.json")))
  .map((name) => `checkpoints/${name}`);

const copy = (from, project, to) => cpSync(join(root, from), join(project.folder, to), { recursive: true });
const script = (name) => join(root, "scripts", name);

/** The versions of a tool that the checkout uses. */
function tool(name, folder = ".") {
  return `${name}@${plainRanges(manifestOf(folder).devDependencies)[name]}`;
}

/** Four seconds of sliding bands. */
function writeClip(path) {
  const frame = (_, t) => ({
    width: SIDE,
    height: SIDE,
    data: Uint8Array.from({ length: SIDE * SIDE * 3 }, (_, i) => 128 + 120 * Math.sin(i / 15 + t / 3)),
  });
  return writeVideo(path, Array.from({ length: 60 }, frame), { fps: 15 });
}

async function trainsAndSamples(project, bin, command) {
  await writeClip(join(project.elsewhere, "clip.mp4"));
  const train = `train --data clip.mp4 --size 16 --tokenizer checkpoints/videogpt --steps 1 --batch 1 --out run`;
  assert.equal((await project.json(bin, command + train)).step, 1);
  await project.json(bin, `${command}sample --model run --from clip.mp4 --frames 1 --out next.mp4`);
  assert.ok(readFileSync(join(project.elsewhere, "next.mp4")).includes("ftyp"), "the sample is no MP4 file");
}

async function opensStudio(project) {
  const { child, printed, finished } = project.launch("reverie", "studio --port 0");
  try {
    const address = await new Promise((resolve, reject) => {
      child.stderr.on(
        "data",
        () => /http:\S+(?=\s)/.test(printed.stderr) && resolve(/http:\S+/.exec(printed.stderr)[0]),
      );
      finished.then(() => reject(new Error(`the studio ended at once: ${printed.stderr}`)), reject);
    });
    const get = async (path) => {
      const response = await fetch(new URL(path, address));
      assert.equal(response.status, 200, `the studio's ${path}`);
      return response.text();
    };
    await get(/<script[^>]* src="([^"]+)"/.exec(await get(address))[1]);
    const { entries } = JSON.parse(await get("catalog.json"));
    assert.deepEqual(
      entries.flatMap(({ problem }) => problem ?? []),
      [],
    );
    const bundled = entries.find(({ isRun }) => !isRun);
    assert.equal(JSON.parse(await get(`${bundled.id}/config.json`)).kind, bundled.kind);
  } finally {
    child.kill();
    await finished.catch(() => undefined);
  }
}

async function hasReverie(project) {
  const { checks } = await project.json("reverie", "doctor");
  assert.equal(checks.find(({ check }) => check === "models").detail, BUNDLED.join(", "));
  await trainsAndSamples(project, "reverie", "videogpt ");
  await opensStudio(project);
}

const entriesOf = ({ manifest }) =>
  Object.keys(manifest.exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => manifest.name + path.slice(1));

/** One tokenizer and one prior type-check and run examples/compose.ts. */
export async function compose(project, tarballs) {
  await project.install(...tarballs("vqvae", "videogpt"), tool("typescript"), tool("@types/node"));
  copy("examples/compose.ts", project, "compose.ts");
  const compilerOptions = { module: "NodeNext", target: "ES2023", strict: true, types: ["node"] };
  writeFileSync(join(project.folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  await project.run(project.bin("tsc"), []);
  await writeClip(join(project.folder, "clip.mp4"));
  assert.match(await project.run(process.execPath, ["compose.js", "clip.mp4", "run", "1"]), /wrote \d+ frames/);
}

/** One model's app runs its own bin. */
export async function app(project, tarballs) {
  await project.install(...tarballs("videogpt-cli"));
  await trainsAndSamples(project, "reverie-videogpt", "");
}

/** examples/vite builds, though no install script has run. */
export async function vite(project, tarballs) {
  await project.install(...tarballs("player"), tool("vite", "examples/vite"), "--ignore-scripts");
  for (const name of ["index.html", "src"]) copy(`examples/vite/${name}`, project, name);
  copy("checkpoints/caddy", project, "public/model");
  await project.run(project.bin("vite"), ["build"]);
  const built = readdirSync(join(project.folder, "dist"), { recursive: true }).join(" ");
  for (const part of [/index\.html/, /worker-\S+\.js/, /\.wasm/, /model\.safetensors/]) assert.match(built, part);
}

/** All the tarballs give `reverie`, every entry loads, and every kind finds its presets. */
export async function all(project, tarballs) {
  await project.install(...tarballs());
  await hasReverie(project);
  copy("scripts/installs/load-all.js", project, "load-all.js");
  const wanted = { entries: publishedPackages().flatMap(entriesOf), kinds: kindNames() };
  const found = await project.run(process.execPath, ["load-all.js", JSON.stringify(wanted)]);
  assert.deepEqual(JSON.parse(found), wanted.kinds);
}

/** The repository's last commit gives `reverie`. */
export async function git(project) {
  await project.install(`git+${pathToFileURL(root).href.replace(/\/$/, "")}`);
  await hasReverie(project);
}

/** A release goes out in order and can be repeated, and one name then installs a package with all that it needs. */
export async function release(project) {
  const { url, documents } = project.registry;
  const env = { ...project.env, [`npm_config_${url.replace("http:", "")}:_authToken`]: "none" };
  const publish = (...args) => project.run(process.execPath, [script("release.js"), ...args], { env });
  await assert.rejects(publish("nn"), /status 2\nNothing was published/);
  assert.equal(documents.size, 0);

  await publish("--registry", url, "base");
  assert.match(await publish("--registry", url, "nn"), /^already there: @reverie\/base@/);
  assert.deepEqual([...documents.keys()], ["@reverie/base", "@reverie/tensor", "@reverie/nn"]);
  await project.install("@reverie/nn");
  const program = 'console.log(typeof (await import("@reverie/nn")).Linear)';
  assert.equal(await project.run(process.execPath, ["--input-type=module", "--eval", program]), "function\n");
}
