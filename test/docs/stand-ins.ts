import { execFileSync } from "node:child_process";
import { cp, mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { encodeNpy, NdArray } from "../../packages/core/checkpoint/dist/index.js";
import { randomKey } from "../../packages/core/tensor/dist/index.js";
import { renderClip } from "../../packages/data/datasets/dist/index.js";
import { findFfmpeg, resizeFrame, writeSound, writeVideo } from "../../packages/data/media/dist/index.js";
import { golden } from "../support/shared.js";

/** Writes a file or a folder at `path`, and perhaps others beside it. */
type Maker = (path: string, seed: number) => Promise<unknown>;

const SIDE = 64;
const SMALL = { width: 128, height: 96 };
const LARGE = { width: 320, height: 240 };

function worldFrames(world, seed: number, frames: number, size = { width: SIDE, height: SIDE }) {
  const { pixels } = renderClip(world, randomKey(seed), { frames });
  const bytes = SIDE * SIDE * 3;
  return Array.from({ length: frames }, (_, t) =>
    resizeFrame({ width: SIDE, height: SIDE, data: pixels.subarray(t * bytes, (t + 1) * bytes) }, size),
  );
}

/** One figure before a fixed camera, which suits every model. */
const video =
  (seconds: number, size?, fps = 10): Maker =>
  (path, seed) =>
    writeVideo(path, worldFrames("walker", seed, seconds * fps, size), { fps });

const picture: Maker = (path, seed) => writeVideo(path, worldFrames("balls", seed, 1));

const frameAt =
  (t: number, size = LARGE): Maker =>
  (path) =>
    writeVideo(path, worldFrames("layers", 0, t + 1, size).slice(t));

const vectors: Maker = (path, seed) =>
  writeFile(
    path,
    encodeNpy(
      NdArray.from(
        randomKey(seed)
          .random()
          .fill(new Float32Array(2048 * 16)),
        [2048, 16],
      ),
    ),
  );

/** A buzzing tone that changes its pitch four times a second. */
const sound =
  (seconds: number, rate: number): Maker =>
  (path, seed) => {
    const samples = Float32Array.from({ length: seconds * rate }, (_, i) => {
      const beat = (4 * i) / rate;
      const phase = (2 * Math.PI * i * (110 + 30 * ((3 * Math.floor(beat) + seed) % 7))) / rate;
      return 0.2 * Math.sin(Math.PI * (beat % 1)) * (Math.sin(phase) + Math.sin(2 * phase) + Math.sin(5 * phase));
    });
    return writeSound(path, { rate, samples });
  };

const film: Maker = async (path, seed) => {
  const [pictures, track] = [`${path}.webm`, `${path}.wav`];
  await Promise.all([video(2)(pictures, seed), sound(2, 16_000)(track, seed)]);
  execFileSync(findFfmpeg(), ["-v", "error", "-i", pictures, "-i", track, path]);
};

const numbered =
  (count: number, extension: string, make: Maker): Maker =>
  async (path, seed) => {
    await mkdir(path, { recursive: true });
    for (let i = 0; i < count; i++) await make(join(path, `${i + 1}.${extension}`), seed + i);
  };

const classes =
  (names: readonly string[], make: Maker): Maker =>
  async (path, seed) => {
    for (const [i, name] of names.entries()) await make(join(path, name), seed + 100 * i);
  };

const captionedClips: Maker = async (path, seed) => {
  await numbered(6, "mp4", video(6))(path, seed);
  // Whichever two are held out, training sees both captions.
  const rows = [1, 2, 3, 4, 5, 6].map((n) => `${n}.mp4,a figure walks ${n % 2 ? "left" : "right"}\n`);
  await writeFile(join(path, "captions.csv"), `file,caption\n${rows.join("")}`);
};

/** As JSON, which is also YAML. */
const settings =
  (value: object): Maker =>
  (path) =>
    writeFile(path, JSON.stringify(value));

/** What the manual calls the reader's own files. */
export const GENERATED: Readonly<Record<string, Maker>> = {
  "clip.mp4": video(20, SMALL),
  "my-video.mp4": video(20, SMALL),
  "back.mp4": video(20, SMALL),
  "mouse.mp4": video(40, { width: 640, height: 480 }, 5),
  "people-one-by-one.mp4": video(20, SMALL),
  clips: captionedClips,
  videos: numbered(2, "mp4", video(1)),
  frames: classes(["train", "val"], classes(["00000", "00001"], numbered(4, "png", picture))),
  test: numbered(2, "mp4", video(1)),
  samples: numbered(2, "mp4", video(1)),
  "a.png": frameAt(0),
  "b.png": frameAt(3),
  "frame.png": frameAt(0, { width: 640, height: 360 }),
  photos: numbered(20, "png", picture),
  faces: classes(["smiling", "neutral"], numbered(12, "png", picture)),
  animals: classes(["cat", "dog"], numbered(12, "png", picture)),
  "train.npy": vectors,
  "test.npy": vectors,
  "voice.wav": sound(2, 16_000),
  speech: classes(["anna", "ben"], numbered(6, "wav", sound(2, 16_000))),
  "talk.m4a": sound(2, 16_000),
  recordings: classes(["ann", "ben"], numbered(6, "wav", sound(2, 16_000))),
  "film.mp4": film,
  "song.wav": sound(20, 22_050),
  songs: numbered(3, "wav", sound(20, 22_050)),
  "tears-of-steel.mp4": video(10, SMALL),
  "vctk_features.yaml": settings({ num_hiddens: 32, residual_channels: 32, num_embeddings: 29, batch_size: 2 }),
  "evaluation.yaml": settings({
    logging: { run_name: "tried", output_root: "results" },
    reference_data: { data_root: "bair_256_ours/test", crop: [4, 2, 52, 34] },
    generated_data: { data_root: "rebuilt-bair", crop: [0, 0, 48, 32] },
    evaluation: { evaluator: "evaluation.dataset_evaluator" },
  }),
  "experiments.json": settings({
    configuration_path: "tiny",
    experiments_path: "runs/experiments",
    results_path: "runs/experiments/results",
    experiments: { baseline: {}, jitter12: { use_jitter: true, jitter_probability: 0.12 } },
  }),
};

/** What the manual calls the originals' files: the golden file that stands in, then what has to lie beside it. */
export const ORIGINALS: Readonly<Record<string, readonly [string, ...string[]]>> = {
  "last.ckpt": ["vqgan/last.ckpt"],
  "custom_vqgan.yaml": ["vqgan/config.yaml"],
  "vqvae.ckpt": ["videogpt/vqvae/model.ckpt"],
  "model.pth": ["river/model.pth"],
  "bair_64.yaml": ["river/config.yaml", "river/vqvae.pth", "river/data"],
  "yoda.pth": ["yoda/model.pth"],
  "latest.pth.tar": ["caddy/model/latest.pth.tar"],
  "01_bair.yaml": ["caddy/config.yaml"],
  bair_256_ours: ["caddy/dataset"],
  "LATENT_BLOCK_pixelcnn.pt": ["vqvae-pixelcnn/LATENT_BLOCK_pixelcnn.pt"],
  "vqvae_data_NAME.pth": ["vqvae-pixelcnn/vqvae_data_tiny.pth"],
};

/** The stand-ins that a command or a program reads. */
export function standInsOf(text: string): string[] {
  const paths = text.replace(/--out\s+\S+/g, "").split(/[\s"'`=,]+/);
  const firsts = new Set(paths.map((path) => path.split("/")[0]));
  return [...Object.keys(GENERATED), ...Object.keys(ORIGINALS)].filter((name) => firsts.has(name));
}

export async function writeStandIn(name: string, path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  if (name in GENERATED) return void (await GENERATED[name](path, 1000 * Object.keys(GENERATED).indexOf(name)));
  const [file, ...companions] = ORIGINALS[name];
  await cp(golden(file), path, { recursive: true });
  for (const other of companions) await cp(golden(other), join(dirname(path), basename(other)), { recursive: true });
}
