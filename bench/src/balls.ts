// How far from their true places a predictor puts the balls of fresh clips, beside repeating the last frame.
// node bench/dist/balls.js MODEL [--clips N] [--seed N] [--set KEY=VALUE]… [--long FRAMES] [--picture FILE.png]
// `--set` reaches the rollout, as in `--set temperature=0` or `--set solver=rk4 --set steps=100`.
import { parseArgs } from "node:util";
import { mean, settingsFromAssignments } from "@reverie/base";
import { reconstructStream } from "@reverie/contracts";
import { locateBalls, renderClip, type WorldClip, worldKey } from "@reverie/datasets";
import { clipsToTensor, type Frame } from "@reverie/media";
import { loadPredictor } from "@reverie/models";
import { randomKey } from "@reverie/tensor";
import { continued, framesOf, writeRows } from "./discs.js";

const AHEAD = 8;
/** A ball that cannot be found counts as this share of the frame away: more than any ball moves in that time. */
const VANISHED = 0.5;
/** Pixels a frame: half of the world's slowest ball. */
const MOVING = 0.5;
const PICTURED_CLIPS = 5;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    clips: { type: "string", default: "256" },
    // `synth:balls` is seed 0, so any other gives clips that neither training nor validation saw.
    seed: { type: "string", default: "1" },
    set: { type: "string", multiple: true, default: [] },
    long: { type: "string" },
    picture: { type: "string" },
  },
});
const [folder = "checkpoints/videogpt"] = positionals;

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
    pixels: mean(distances.map((distance) => distance ?? VANISHED * clips[0].size)),
    vanished: mean(distances.map((distance) => Number(distance === undefined))),
  };
}

/** The shares of the opening's balls that are there in the last two frames, and that move between them. */
function survival(clips: readonly WorldClip[], videos: readonly Frame[][]): Record<string, number> {
  const speeds = clips.flatMap(({ labels: { colors = [] } }, i) => {
    const [before, after] = videos[i].slice(-2).map(locateBalls);
    return colors.map((color) => {
      const [from, to] = [before[color], after[color]];
      return from && to ? Math.hypot(to[0] - from[0], to[1] - from[1]) : -1;
    });
  });
  const present = speeds.filter((speed) => speed >= 0);
  const moving = speeds.filter((speed) => speed >= MOVING);
  return { present: present.length / speeds.length, moving: moving.length / speeds.length, speed: mean(present) };
}

const predictor = await loadPredictor(folder);
const { frames: given, size } = predictor.input;
const clips = Array.from({ length: Number(flags.clips) }, (_, i) =>
  renderClip("balls", worldKey(Number(flags.seed), "test", i), { frames: given + AHEAD, size: size.width }),
);
const truths = clips.map(framesOf);
const openings = truths.map((frames) => frames.slice(0, given));
const frames = Math.max(AHEAD, Number(flags.long ?? 0));
const sampling = settingsFromAssignments(flags.set).value;
const request = { ...sampling, frames, key: randomKey(Number(flags.seed)) };
const generated = await continued(openings, predictor.rollout(clipsToTensor(openings), request));

const scoreAt = (videos: readonly Frame[][], time: number): ReturnType<typeof score> =>
  score(
    clips,
    videos.map((video) => video[time]),
  );
const [model, repeated] = [scoreAt(generated, given + AHEAD - 1), scoreAt(truths, given - 1)];
const { tokenizer } = predictor;
const decoded =
  tokenizer &&
  (await continued(
    truths.map(() => []),
    reconstructStream(tokenizer, clipsToTensor(truths)),
  ));
const reconstructed = decoded && scoreAt(decoded, given + AHEAD - 1);
const long = flags.long && { frames, ...survival(clips, generated) };
const protocol = { clips: clips.length, seed: Number(flags.seed), given, ahead: AHEAD, ...sampling };
console.log(JSON.stringify({ ratio: model.pixels / repeated.pixels, model, repeated, reconstructed, long, protocol }));

/** The true clip, the predicted one, and as many frames from across a long rollout. */
const rowsOf = (truth: Frame[], i: number): Frame[][] => {
  const spread = truth.map((_, t) => generated[i][Math.round((t * (generated[i].length - 1)) / (truth.length - 1))]);
  return [truth, generated[i].slice(0, truth.length), ...(flags.long ? [spread] : [])];
};
await writeRows(flags.picture, truths.slice(0, PICTURED_CLIPS).flatMap(rowsOf));
