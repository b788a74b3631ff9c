// How far from their true places a VideoGPT puts the balls of fresh clips, beside repeating the last frame.
// node bench/dist/balls.js MODEL [--clips N] [--seed N] [--temperature T] [--precision int8] [--picture FILE.png]
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { locateBalls, renderClip, type WorldClip, worldKey } from "@reverie/datasets";
import { clipsToTensor, encodePng, type Frame, frameGrid, tensorToClips } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { VideoGpt } from "@reverie/videogpt";
import { VqVae } from "@reverie/vqvae";

const AHEAD = 8;
/** A ball that cannot be found counts as this share of the frame away: more than any ball moves in that time. */
const VANISHED = 0.5;
const PICTURED_CLIPS = 5;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    clips: { type: "string", default: "256" },
    // `synth:balls` is seed 0, so any other gives clips that neither training nor validation saw.
    seed: { type: "string", default: "1" },
    temperature: { type: "string" },
    precision: { type: "string" },
    picture: { type: "string" },
  },
});
const [folder = "checkpoints/videogpt"] = positionals;

function framesOf({ frames, size, pixels }: WorldClip): Frame[] {
  const bytes = size * size * 3;
  return Array.from({ length: frames }, (_, t) => ({
    width: size,
    height: size,
    data: pixels.subarray(t * bytes, (t + 1) * bytes),
  }));
}

/** Scores one frame for each clip against the balls' places in the clip's last frame. */
function score(clips: readonly WorldClip[], frames: readonly Frame[]): { pixels: number; vanished: number } {
  const distances = clips.flatMap(({ labels: { positions, colors = [] } }, i) => {
    const found = locateBalls(frames[i]);
    return positions[positions.length - 1].map(([x, y], ball) => {
      const place = found[colors[ball]];
      return place && Math.hypot(place[0] - x, place[1] - y);
    });
  });
  return {
    pixels:
      distances.reduce<number>((sum, distance) => sum + (distance ?? VANISHED * clips[0].size), 0) / distances.length,
    vanished: distances.filter((distance) => distance === undefined).length / distances.length,
  };
}

const tokenizer = await VqVae.load(join(folder, "tokenizer"));
const prior = await VideoGpt.load(folder, { tokenizer });
const { frames: given, size } = prior.input;
const clips = Array.from({ length: Number(flags.clips) }, (_, i) =>
  renderClip("balls", worldKey(Number(flags.seed), "test", i), { frames: given + AHEAD, size: size.width }),
);
const truths = clips.map(framesOf);
const generated = truths.map((frames) => frames.slice(0, given));
const runs = prior.rollout(clipsToTensor(generated), {
  frames: AHEAD,
  key: randomKey(Number(flags.seed)),
  temperature: flags.temperature === undefined ? undefined : Number(flags.temperature),
  precision: flags.precision === "int8" ? "int8" : "float32",
});
for await (const run of runs)
  for (const [i, frames] of (await tensorToClips(run)).entries()) generated[i].push(...frames);

const last = (videos: readonly Frame[][]): Frame[] => videos.map((frames) => frames[frames.length - 1]);
const model = score(clips, last(generated));
const repeated = score(
  clips,
  truths.map((frames) => frames[given - 1]),
);
const reconstructed = score(
  clips,
  last(await tensorToClips(await tokenizer.decode(await tokenizer.encode(clipsToTensor(truths))))),
);
const protocol = { clips: clips.length, seed: Number(flags.seed), given, ahead: AHEAD };
console.log(JSON.stringify({ ratio: model.pixels / repeated.pixels, model, repeated, reconstructed, protocol }));

if (flags.picture) {
  const rows = truths.slice(0, PICTURED_CLIPS).flatMap((frames, i) => [...frames, ...generated[i]]);
  await writeFile(flags.picture, await encodePng(frameGrid(rows, { columns: given + AHEAD })));
}
