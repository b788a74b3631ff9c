// Opens the committed sample of each stored format. A sample is never rewritten: users hold files just like it.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { openSafetensors, readArrays, writeSafetensors } from "../packages/core/checkpoint/dist/index.js";
import { decodeStream, readCodeFile, readSoundCodes } from "../packages/core/contracts/dist/index.js";
import { concat } from "../packages/core/tensor/dist/index.js";
import { openDataset, openSounds, SPLITS } from "../packages/data/datasets/dist/index.js";
import { File as Hdf5File, ready } from "../packages/data/datasets/node_modules/h5wasm/dist/node/hdf5_hl.js";
import { readImage, readVideo } from "../packages/data/media/dist/index.js";
import { readActions } from "../packages/predictors/caddy/dist/node/index.js";
import { Jukebox } from "../packages/predictors/jukebox/dist/index.js";
import { readSongFile } from "../packages/predictors/jukebox/dist/node/song-file.js";
import { readScript } from "../packages/predictors/yoda/dist/node/script.js";
import { gradeResults } from "../packages/predictors/zwm/dist/node/index.js";
import { VectorCodec } from "../packages/tokenizers/quantizers/dist/index.js";
import { SpeechVqVae } from "../packages/tokenizers/speech/dist/index.js";
import { RunWatcher } from "../packages/training/train/dist/node/index.js";
import { loadTokenizer, trainModel } from "../packages/wiring/models/dist/index.js";
import { disposeAll, findModel, openModel } from "../packages/wiring/models/dist/load.js";
import { kindNames } from "../packages/wiring/models/dist/table.js";
import { repository, scratchFolder } from "./support/shared.js";

const scratch = scratchFolder();
process.env.REVERIE_CACHE = join(scratch, "cache");

const sample = (...parts: string[]) => join(repository, "records/samples", ...parts);
const readJson = (...parts: string[]) => JSON.parse(readFileSync(join(...parts), "utf8"));

let copies = 0;
function copyOf(name: string) {
  const path = join(scratch, String(copies++), basename(name));
  cpSync(sample(name), path, { recursive: true });
  return path;
}

async function arraysIn(path: string) {
  const arrays = await readArrays((await openSafetensors(path)).arrays);
  return Object.fromEntries(
    [...arrays].map(([name, { shape, bytes }]) => [name, `${shape} ${Buffer.from(bytes).toString("hex")}`]),
  );
}

/** Opens the model in a folder, and saves it into another. */
async function resave(folder: string, out: string) {
  const { kind, settings } = readJson(folder, "config.json");
  if (kind === "quantizer") {
    const codec = await VectorCodec.load(folder);
    return codec.save(out).finally(() => codec.dispose());
  }
  if (kind === "module") {
    // Its code runs only once the user has named it.
    cpSync(join(folder, "source.js"), join(scratch, settings.file));
    await loadTokenizer(join(scratch, settings.file));
    return (await loadTokenizer(folder)).save(out);
  }
  const { model } = await openModel(await findModel(folder));
  await model.save(out).finally(() => disposeAll(model));
}

const resume = (out: string) =>
  trainModel("videogpt", {
    data: "synth:balls",
    size: 16,
    config: sample("settings.json"),
    out,
    steps: 2,
    resume: true,
  });

async function decodedCodes(path: string) {
  const tokenizer = await loadTokenizer(sample("models/vqvae"));
  const { codes, frames } = await readCodeFile(path, tokenizer);
  const runs = [];
  for await (const run of decodeStream(tokenizer, codes, { frames })) runs.push(run);
  return concat(runs, 2)
    .floats()
    .finally(() => tokenizer.dispose());
}

const soundCodes = async (path: string) => readSoundCodes(path, await SpeechVqVae.load(sample("models/speech")));
const sounds = (path: string) => openSounds(path, { rate: 4000, strict: true });

/** Every frame, label and flow of a dataset, by split. */
async function contentsOf(path: string) {
  const dataset = await openDataset(path, { flows: true, strict: true });
  const contents = {};
  for (const split of SPLITS) {
    const [clip] = dataset.clips(split);
    const frames = [];
    for await (const { data } of dataset.frames(clip)) frames.push([...data]);
    const { flows } = await dataset.read([{ clip, start: 0 }], { frames: clip.frames, flows: true });
    contents[split] = { frames, flows: [...(await flows.floats())], labels: await dataset.annotations(clip) };
  }
  await dataset.dispose();
  return contents;
}

const MODELS = readdirSync(sample("models"));

describe("a model folder", () => {
  test("of every kind is among the samples", () => {
    const sampled = MODELS.map((name) => readJson(sample("models", name), "config.json").kind);
    expect(kindNames().filter((kind) => !sampled.includes(kind))).toEqual([]);
  });

  test.each(MODELS)("of %s opens with every weight and setting", async (name) => {
    const [folder, out] = [sample("models", name), join(scratch, name)];
    await resave(folder, out);
    const configs = readdirSync(folder, { recursive: true }).filter((path) => basename(path) === "config.json");
    for (const part of configs.map(dirname)) {
      const { formatVersion, step, ...config } = readJson(folder, part, "config.json");
      expect(readJson(out, part, "config.json")).toMatchObject(config);
      const weights = (root: string) => arraysIn(join(root, part, "model.safetensors"));
      expect(await weights(out)).toMatchObject(await weights(folder));
    }
  });
});

test("a paused run goes on from its checkpoint", async () => {
  const out = copyOf("run");
  expect(await resume(out)).toMatchObject({ status: "finished", step: 2 });
  const [before, after] = [sample("run"), out].map((run) => readFileSync(join(run, "metrics.jsonl"), "utf8"));
  expect(after.startsWith(before)).toBe(true);
  expect(readdirSync(join(out, "checkpoints")).filter((name) => name.endsWith(".damaged"))).toEqual([]);
});

test("a run's status and metrics are shown", async () => {
  const { plots, ...progress } = await new RunWatcher(sample("watched")).read();
  expect(progress).toMatchObject({ title: "YODA", status: "finished", step: 1, previews: [{ step: 1 }] });
  expect(plots.map(({ title }) => title)).toContain("loss");
});

test.each(["vqvae.codes", "vqvae.npy"])("%s decodes to the frames that it once did", async (name) => {
  const expected = await readVideo(sample("codes/decoded"));
  const [, , frames, height, width] = expected.shape;
  const decoded = await decodedCodes(sample("codes", name));
  // A .npy file gives whole windows, and so may have further frames at the end of each channel.
  const channel = (i: number) => Math.floor(i / (frames * height * width));
  const at = (i: number) => (channel(i) * decoded.length) / 3 + (i % (frames * height * width));
  const errors = (await expected.floats()).map((value, i) => Math.abs(value - decoded[at(i)]));
  expect(Math.max(...errors)).toBeLessThan(1.1 / 255);
});

test("codes of sound are still those of their tokenizer", async () => {
  const codes = Int32Array.of(0, 1, 2, 3, 3, 1);
  expect(await soundCodes(sample("codes/speech.codes"))).toEqual({ codes, samples: 230, peak: 0.5 });
});

test("a song that was half sampled has its levels and its request", async () => {
  const { vqvae } = await Jukebox.load(sample("models/jukebox"));
  const expected = { tokenizer: await vqvae.identity(), size: vqvae.size };
  expect(await readSongFile(sample("codes/jukebox.codes"), expected)).toMatchObject({
    songs: [{ top: Int32Array.of(2), middle: Int32Array.of(3, 0, 1, 2), bottom: new Int32Array() }],
    request: { artist: "flute" },
    complete: false,
  });
});

test("a recording has its labels and its tiers", async () => {
  const [{ labels, tiers }] = (await sounds(sample("sounds"))).clips("train");
  expect(labels).toMatchObject({ speaker: "bass", lyrics: expect.stringMatching(/^aa-aa uw-aa/) });
  expect(tiers.flatMap(({ intervals }) => intervals).length).toBeGreaterThan(10);
});

describe("a dataset", () => {
  test("of frame folders has its pictures and labels", async () => {
    const { val } = await contentsOf(sample("clips"));
    const { positions, actions } = readJson(sample("clips/val/00000/labels.json"));
    expect(val.labels).toMatchObject({ positions, actions });
    expect(val.frames[4]).toEqual([...(await readImage(sample("clips/val/00000/00004.png"))).data]);
    expect(val.flows.some((value) => value !== 0)).toBe(true);
  });

  test.each(["clips.h5", "shards"])("packed as %s holds all that those folders do", async (name) => {
    expect(await contentsOf(sample(name))).toEqual(await contentsOf(sample("clips")));
  });
});

test("YODA's controls give each frame's moves", async () => {
  const moves = [[{ x: 4, y: 6, dx: 2, dy: 0 }], [{ x: 6, y: 6, dx: 0, dy: 1.5 }], [], null];
  expect(await readScript(sample("controls.json"))).toEqual(moves);
});

test("CADDY's table gives its actions", async () => {
  expect(await readActions(sample("actions.csv"), 5)).toEqual([2, 5]);
});

test("a ZWM benchmark's rows are graded", async () => {
  expect(await gradeResults([sample("benchmark")])).toMatchObject({
    task: "depth",
    graded: 12,
    nearerPoint: [{ accuracy: 50 }, { pairs: 6 }, { pairs: 12 }],
  });
});

describe("a newer version is refused by name", () => {
  const inText = (path: string) => writeFileSync(path, readFileSync(path, "utf8").replace(/(?<=[vV]ersion": ?)1/, "2"));

  const inHeader = (field: string) => async (path: string) => {
    const { arrays, metadata } = await openSafetensors(path);
    await writeSafetensors(path, arrays, { ...metadata, [field]: "2" });
  };

  async function inAttribute(path: string) {
    await ready;
    const file = new Hdf5File(path, "a");
    file.delete_attribute("reverie_version");
    file.create_attribute("reverie_version", 2, [], "<i");
    file.close();
  }

  const openFolder = (folder: string) => resave(folder, join(folder, "saved"));
  const [journal] = readdirSync(sample("benchmark/results"));

  // The sample, the file in it that carries a version, how to raise that, how to open it, and what the error names.
  test.each([
    ...MODELS.map((name) => [`models/${name}`, "config.json", inText, openFolder, name]),
    ["models/videogpt", "tokenizer/config.json", inText, openFolder, "tokenizer"],
    ["run", "checkpoints/step-0000001.safetensors", inHeader("formatVersion"), resume, "step-0000001.safetensors"],
    ["watched", "status.json", inText, (run) => new RunWatcher(run).read(), "status.json"],
    ["codes/vqvae.codes", "", inHeader("version"), decodedCodes, "vqvae.codes"],
    ["codes/speech.codes", "", inHeader("version"), soundCodes, "speech.codes"],
    ["codes/jukebox.codes", "", inHeader("version"), readSongFile, "jukebox.codes"],
    ["sounds", "00000.json", inText, sounds, "00000.json"],
    ["clips", "train/00000/labels.json", inText, contentsOf, "labels.json"],
    ["clips.h5", "", inAttribute, contentsOf, "clips.h5"],
    ["shards", "train/shard_0001.hdf5", inAttribute, contentsOf, "shard_0001.hdf5"],
    ["controls.json", "", inText, readScript, "controls.json"],
    ["benchmark", `results/${journal}`, inText, (folder) => gradeResults([folder]), journal],
  ])("%s %s", async (name, file, raise, open, named) => {
    const copy = copyOf(name);
    await raise(join(copy, file));
    const raised = readFileSync(join(copy, file));
    await expect(open(copy)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringContaining(`${named}:`),
    });
    await expect(open(copy)).rejects.toThrow(/ersion.*update Reverie/);
    expect(readFileSync(join(copy, file)).equals(raised)).toBe(true);
  });
});
