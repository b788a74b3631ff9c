// Trains a VAE and a class-conditional PixelCNN on pictures of shapes, and judges what they make by its nearest
// neighbour among fresh pictures, whose classes are known.
// node bench/dist/images.js OUT
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { decodeVideo, requireCodes } from "@reverie/contracts";
import { CAPTION_PARTS, renderClip } from "@reverie/datasets";
import { clipsToTensor, encodePng, type Frame, tensorToClips } from "@reverie/media";
import { evaluateModel, loadTokenizer, trainModel } from "@reverie/models";
import { PixelCnn } from "@reverie/pixelcnn";
import { type Key, normal, randomKey, type Tensor } from "@reverie/tensor";
import { addAttribute, attributeDirection, sampleImages, Vae } from "@reverie/vae";

const SIDE = 32;
const STEPS = 1000;
const JITTER = 2;
/** Pictures of each class. */
const COUNTS = { training: 100, judging: 100, editing: 30, sampling: 20 };

interface Picture {
  readonly name: string;
  readonly frame: Frame;
}

const [out = "runs/images"] = process.argv.slice(2);
const classes = CAPTION_PARTS.colors.flatMap((colour) => CAPTION_PARTS.shapes.map((shape) => `${colour}-${shape}`));

/** A shape of random size, near the middle of a white square. */
function draw(name: string, key: Key): Frame {
  const random = key.random();
  const prompt = `${name.replace("-", " ")} moving up`;
  const { size, pixels, labels } = renderClip("shapes", key, { frames: 1, size: 72 + random.integer(48), prompt });
  const [left, top] = labels.positions[0][0].map((at) => Math.round(at + random.uniform(-JITTER, JITTER)) - SIDE / 2);
  const data = new Uint8Array(SIDE * SIDE * 3).map((_, i) => {
    const [x, y] = [left + (Math.floor(i / 3) % SIDE), top + Math.floor(i / 3 / SIDE)];
    return Math.min(x, y) < 0 || Math.max(x, y) >= size ? 255 : pixels[(y * size + x) * 3 + (i % 3)];
  });
  return { width: SIDE, height: SIDE, data };
}

function pictures(use: "training" | "judging" | "editing"): Picture[] {
  const keyOf = (name: string, i: number): Key => randomKey(0).fold(use).fold(name).fold(i);
  return classes.flatMap((name) =>
    Array.from({ length: COUNTS[use] }, (_, i) => ({ name, frame: draw(name, keyOf(name, i)) })),
  );
}

const [training, judging, editing] = [pictures("training"), pictures("judging"), pictures("editing")];
const batchOf = (some: readonly Picture[]): Tensor => clipsToTensor(some.map(({ frame }) => [frame]));
const ofShape = (some: readonly Picture[], shape: string): Picture[] => some.filter(({ name }) => name.endsWith(shape));

function nearest({ data }: Frame): { name: string; error: number } {
  const distances = judging.map(({ frame }) => {
    let sum = 0;
    for (let i = 0; i < data.length; i++) sum += (data[i] - frame.data[i]) ** 2;
    return sum;
  });
  const least = Math.min(...distances);
  return { name: judging[distances.indexOf(least)].name, error: least / data.length / 255 ** 2 };
}

/** The share of pictures [B, 3, 1, H, W] that look like the classes wanted of them. */
async function judge(video: Tensor, wanted: readonly string[]): Promise<number> {
  const clips = await tensorToClips(video);
  return clips.filter(([frame], i) => nearest(frame).name === wanted[i]).length / clips.length;
}

/** The PSNR of pictures against their nearest real ones. */
async function likeness(video: Tensor): Promise<number> {
  const clips = await tensorToClips(video);
  return -10 * Math.log10(clips.reduce((sum, [frame]) => sum + nearest(frame).error, 0) / clips.length);
}

async function likenessOfSamples(folder: string): Promise<object> {
  const vae = await Vae.load(folder);
  const [key, count] = [randomKey(1), classes.length * COUNTS.sampling];
  return {
    samples: await likeness(await sampleImages(vae, { key, count })),
    standardNormal: await likeness(await vae.decodeLatents(normal(key, [count, vae.spec.latentWidth, 1, 1, 1]))),
    meanPicture: await likeness(batchOf(training).mean(0, { keepDims: true })),
    real: await likeness(batchOf(editing)),
  };
}

async function circlesToTriangles(folder: string): Promise<object> {
  const vae = await Vae.load(folder);
  const [triangles, circles] = ["triangle", "circle"].map((shape) => batchOf(ofShape(training, shape)));
  const fresh = ofShape(editing, "circle");
  const wanted = fresh.map(({ name }) => name.replace("circle", "triangle"));
  const direction = await attributeDirection(vae, triangles, circles);
  const inPixels = triangles.mean(0).sub(circles.mean(0));
  return {
    latents: await judge(await addAttribute(vae, batchOf(fresh), direction, { amounts: [1] }), wanted),
    pixels: await judge(batchOf(fresh).add(inPixels), wanted),
    unedited: await judge(batchOf(fresh), wanted),
  };
}

async function samplesOfEachClass(folder: string): Promise<object> {
  const tokenizer = requireCodes(await loadTokenizer(folder));
  const prior = await PixelCnn.load(folder, { tokenizer });
  const wanted = classes.flatMap((name) => new Array<string>(COUNTS.sampling).fill(name));
  const codes = await prior.sample({ key: randomKey(1), count: wanted.length, class: wanted });
  const video = await decodeVideo(tokenizer, codes);
  return { ofClass: await judge(video, wanted), chance: 1 / classes.length, likeness: await likeness(video) };
}

const data = join(out, "shapes");
for (const [i, { name, frame }] of training.entries()) {
  await mkdir(join(data, name), { recursive: true });
  await writeFile(join(data, name, `${i}.png`), await encodePng(frame));
}
const [vae, flat, pixelcnn] = ["vae", "vae-2d", "pixelcnn"].map((name) => join(out, name));
const run = { data, size: SIDE, steps: STEPS, resume: true };
await trainModel("vae", { ...run, out: vae });
await trainModel("vae", { ...run, out: flat, config: "tiny-2d" });
await trainModel("pixelcnn", { ...run, out: pixelcnn, set: ["classCond=true", "tokenizer.stride=4"] });

const scores = {
  judge: await judge(
    batchOf(editing),
    editing.map(({ name }) => name),
  ),
  vae: {
    ...(await evaluateModel(vae, { data })),
    likeness: await likenessOfSamples(vae),
    circlesToTriangles: await circlesToTriangles(vae),
  },
  flat: await evaluateModel(flat, { data }),
  pixelcnn: { ...(await evaluateModel(pixelcnn, { data })), samples: await samplesOfEachClass(pixelcnn) },
};
console.log(JSON.stringify(scores, (name, value) => (name === "protocol" ? undefined : value), 2));
