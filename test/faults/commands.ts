// The rows of the matrix: every command that trains, and those that write a dataset, a model or a page.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeNpy, NdArray } from "../../packages/core/checkpoint/dist/index.js";
import { randomKey } from "../../packages/core/tensor/dist/index.js";
import { renderClip } from "../../packages/data/datasets/dist/index.js";
import { writeSound, writeVideo } from "../../packages/data/media/dist/index.js";
import { kindNames, predictors } from "../../packages/wiring/models/dist/table.js";
import { writeClip } from "../support/clip.js";
import { repository } from "../support/shared.js";

export interface Command {
  readonly name: string;
  readonly args: readonly string[];
  /** Whether it writes a run folder, as opposed to replacing an output whole. */
  readonly trains: boolean;
  readonly out: string;
  /** Of `INPUTS`, what it needs. */
  readonly needs: readonly string[];
  /** The one file of those that vanishes or is damaged. */
  readonly input: string;
}

const bundled = (name: string) => (path: string) =>
  cpSync(join(repository, "checkpoints", name), path, { recursive: true });

export const INPUTS: Record<string, (path: string) => unknown> = {
  "clip.mp4": (path) => writeClip(path),
  async clips(path) {
    mkdirSync(path);
    await writeClip(join(path, "a.mp4"), 20);
    await writeClip(join(path, "b.mp4"), 24);
    writeFileSync(join(path, "captions.csv"), "clip,caption\na.mp4,bands slide\nb.mp4,bands drift\n");
  },
  "walk.mp4"(path) {
    const [frames, size] = [120, 32];
    const { pixels } = renderClip("walker", randomKey(0), { frames, size });
    const bytes = 3 * size * size;
    const frame = (_, t) => ({ width: size, height: size, data: pixels.subarray(t * bytes, (t + 1) * bytes) });
    return writeVideo(path, Array.from({ length: frames }, frame));
  },
  "tune.wav"(path) {
    const samples = Float32Array.from({ length: 24_000 }, (_, i) => 0.5 * Math.sin(i / 5 + 40 * Math.sin(i / 900)));
    return writeSound(path, { rate: 4000, samples });
  },
  "rows.npy"(path) {
    const values = Float32Array.from({ length: 512 }, (_, i) => Math.sin(i * i));
    writeFileSync(path, encodeNpy(NdArray.from(values, [128, 4])));
  },
  videogpt: bundled("videogpt"),
  coder: bundled("river/tokenizer"),
};

const words = (line: string) => line.split(/\s+/).filter(Boolean);
const sets = (line: string) => words(line).flatMap((setting) => ["--set", setting]);

const RUN = words("--out out --steps 4");
/** Two checkpoints, one on the way and one at the end. Muon's graphs take several times as long to compile as Adam's. */
const quick = (group: string) => sets(`${group}.validateEvery=2 ${group}.batch=2 ${group}.optimizer=adam`);

interface Training {
  readonly verb?: string;
  readonly data?: string;
  readonly input?: string;
  readonly flags?: string;
  readonly settings?: string;
  readonly needs?: readonly string[];
  /** Its groups of training settings, besides `training` and a tokenizer's. */
  readonly groups?: readonly string[];
}

const CAPTIONED = { data: "clips", input: "clips/b.mp4" };
const SOUND = { data: "tune.wav", flags: "" };
const CADDY = "schedule.frames.start=3 schedule.frames.end=3 loss.weights.perceptual=0";
const FLOW = "width=8 midDepth=1";

/** What makes a kind quick. One that is not here trains its `tiny` preset on clip.mp4. */
const TRAINING: Record<string, Training> = {
  vqvae: { settings: "width=8 blocks=0 quantizer.bits=4" },
  vqgan: { settings: "width=8 quantizer.bits=4 loss.perceptual=0 loss.start=0.5 loss.discriminator.width=4" },
  videogpt: { settings: "hiddenDim=12 heads=1 layers=1 tokenizer.width=8" },
  pixelcnn: { settings: "width=8 layers=1 headWidth=8 tokenizer.width=8" },
  river: { settings: FLOW },
  yoda: { settings: FLOW },
  zwm: { settings: "resolution=16 layers=1 transport.reach=3" },
  refiner: {
    verb: "river train-refiner",
    flags: "--size 16 --tokenizer coder",
    settings: "width=8 blocks=1",
    needs: ["coder"],
  },
  text2video: { ...CAPTIONED, settings: "network.width=16 frames=4" },
  caddy: { data: "walk.mp4", flags: "--size 32", settings: CADDY },
  emu3vq: { verb: "emu3 tokenizer train", settings: "width=8 latentWidth=4 quantizer.bits=4" },
  emu3: {
    ...CAPTIONED,
    settings: `width=8 innerWidth=8 layers=1 heads=2 keyHeads=1 frames=4 tokenizer.preset=tiny tokenizer.width=8
      tokenizer.latentWidth=4 tokenizer.quantizer.bits=4`,
  },
  speech: {
    ...SOUND,
    settings: "rate=4000 width=4 innerWidth=4 blocks=0 latentWidth=2 quantizer.codebooks=1 wavenet.layers=1",
  },
  music: {
    ...SOUND,
    groups: ["priorTraining"],
    settings:
      "sampleRate=4000 width=4 innerWidth=4 latentWidth=4 quantizer.codebooks=2 quantizer.bits=4 prior.width=8 prior.layers=1 prior.context=8 data.frames=8 loss.spectral=0",
  },
  jukebox: {
    ...SOUND,
    groups: ["priorTraining", "upsamplerTraining"],
    settings: `vqvae.width=4 vqvae.quantizer.bits=4 loss.spectral=0 ${["top", "middle", "bottom"].map((level) => `priors.${level}.width=24 priors.${level}.context=16 priors.${level}.blocks=4`).join(" ")}`,
  },
  quantizer: { data: "rows.npy", flags: "--bits 2" },
};

function training(kind: string): Command {
  const row = TRAINING[kind] ?? {};
  const { verb = `${kind} train`, data = "clip.mp4", input = data, flags = "--size 16", settings = "" } = row;
  const groups = ["training", ...(predictors.has(kind) ? ["tokenizer.training"] : []), ...(row.groups ?? [])];
  const args = [...words(`${verb} --data ${data} ${flags}`), ...RUN, ...groups.flatMap(quick), ...sets(settings)];
  return { name: verb, args, trains: true, out: "out", needs: [data, ...(row.needs ?? [])], input };
}

function writing(name: string, line: string, out: string, input: string): Command {
  return { name, args: words(`${line} --out ${out} --force`), trains: false, out, needs: [input.split("/")[0]], input };
}

const WEIGHTS = "videogpt/model.safetensors";

export const COMMANDS: readonly Command[] = [
  ...[...kindNames(), "quantizer"].map(training),
  {
    ...training("caddy"),
    name: "play",
    args: [...words("play walk.mp4 --no-serve --size 32"), ...RUN, ...quick("training"), ...sets(CADDY)],
  },
  writing("data pack to a file", "data pack clips", "out.h5", "clips/b.mp4"),
  writing("data pack to a folder", "data pack clip.mp4 --layout yoda --size 16 --end 2", "out", "clip.mp4"),
  writing("import", "import videogpt", "out", WEIGHTS),
  writing("export to ONNX", "export --model videogpt", "out", WEIGHTS),
  {
    ...writing("export to the web", "export --model videogpt --format web --from clip.mp4", "out", WEIGHTS),
    needs: ["videogpt", "clip.mp4"],
  },
];
