import { InputError, mapOverRanks, type TaskOptions } from "@reverie/base";
import type { Dataset, Split } from "@reverie/datasets";
import { estimateFlow } from "@reverie/flow";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media";
import { framesAfter, samplingProtocol } from "@reverie/river/node/parts";
import type { SamplingOptions } from "@reverie/river/parts";
import { randomKey, tensor } from "@reverie/tensor";
import { advance, type Move, moveAt, speedOf } from "../moves.js";
import type { Yoda } from "../yoda.js";
import { trueMoves } from "./drags.js";

const DRAG_FRAMES = 4;
const CLIPS = 64;
/** Pixels a frame. A slower move has no direction that could be measured. */
const SLOWEST = 0.25;

export interface YodaScoreOptions extends SamplingOptions, TaskOptions {
  /** Default "test". */
  readonly split?: Split;
  /** The frames of a drag. Default 4. */
  readonly frames?: number;
  /** The most clips to drag in. Default 64. */
  readonly clips?: number;
  readonly seed?: number;
}

export interface Obedience {
  /** The mean cosine between the commanded motion and the measured one; 1 is the same direction. */
  readonly cosine: number;
  /** The distance measured, over the distance commanded. */
  readonly distance: number;
}

export interface YodaScores {
  /** Dragging things the way that they move in the footage. */
  readonly dragged: Obedience;
  /** Dragging them the other way, which the picture cannot give away. */
  readonly reversed: Obedience;
  /** The baseline: the motion with no control, against the first command. */
  readonly uncontrolled: Obedience;
  /** The footage itself against that command, which shows what the measure can reach. */
  readonly footage: Obedience;
  readonly protocol: Readonly<Record<string, unknown>>;
}

/** How far a point goes through a clip, by the built-in flow estimator. It never sees the command. */
function track(clip: readonly Frame[], start: Pick<Move, "x" | "y">): Pick<Move, "dx" | "dy"> {
  const { width, height } = clip[0];
  const within = (at: number, length: number): number => Math.min(length - 1, Math.max(0, Math.round(at)));
  let { x, y } = start;
  for (let time = 1; time < clip.length; time++) {
    const { data } = estimateFlow(clip[time - 1], clip[time]);
    const { dx, dy } = moveAt(data, within(y, height) * width + within(x, width), width);
    [x, y] = [x + dx, y + dy];
  }
  return { dx: x - start.x, dy: y - start.y };
}

/** Distances are in pixels. */
type Trial = Record<"cosine" | "measured" | "commanded", number>;

function trial(move: Move, clip: readonly Frame[]): Trial {
  const found = track(clip, move);
  const cosine = (found.dx * move.dx + found.dy * move.dy) / (speedOf(found) * speedOf(move) || 1);
  return { cosine, measured: speedOf(found), commanded: speedOf(move) * (clip.length - 1) };
}

function obedience(trials: readonly Trial[]): Obedience {
  const total = (field: keyof Trial): number => trials.reduce((sum, own) => sum + own[field], 0);
  return { cosine: total("cosine") / trials.length, distance: total("measured") / total("commanded") };
}

/** Drags something that moves in each held-out clip, from its first frame alone, and measures where it goes. */
export async function evaluateYoda(model: Yoda, dataset: Dataset, options: YodaScoreOptions = {}): Promise<YodaScores> {
  const { split = "test", frames = DRAG_FRAMES, clips = CLIPS, seed = 0, signal, onProgress } = options;
  const sampling = samplingProtocol(model, options);
  const window = { frames: frames + 1, skip: model.config.skipFrames, flows: dataset.hasFlows };
  const windows = dataset.windows(split, { ...window, hop: 1, batchSize: 1, limit: clips });
  const tried = await mapOverRanks(windows, async ({ video, flows }, done) => {
    const key = randomKey(seed).fold(done);
    onProgress?.({ task: "dragging", done, total: clips });
    const [real] = await tensorToClips(video);
    const motion = flows ?? tensor(estimateFlow(real[0], real[1]).data, [1, 2, 1, dataset.height, dataset.width]);
    const [move] = await trueMoves(motion, key.fold("move"));
    const back = { ...move, dx: -move.dx, dy: -move.dy };
    if (speedOf(move) < SLOWEST || advance([move, back], frames, real[0]).length < 2) return undefined;
    const made = async (moves?: Move[]): Promise<Frame[]> => {
      const request = { ...options, onProgress: undefined, signal, key, frames, moves };
      return [real[0], ...(await framesAfter(model.rollout(clipsToTensor([[real[0]]]), request)))[0]];
    };
    return {
      dragged: trial(move, await made([move])),
      reversed: trial(back, await made([back])),
      uncontrolled: trial(move, await made()),
      footage: trial(move, real),
    };
  });
  const drags = tried.flatMap((drag) => drag ?? []);
  if (drags.length === 0) {
    throw new InputError(`${dataset.path}: nothing in its ${split} split moves enough to drag; give other footage`);
  }
  return {
    dragged: obedience(drags.map(({ dragged }) => dragged)),
    reversed: obedience(drags.map(({ reversed }) => reversed)),
    uncontrolled: obedience(drags.map(({ uncontrolled }) => uncontrolled)),
    footage: obedience(drags.map(({ footage }) => footage)),
    protocol: { data: dataset.path, split, clips: tried.length, drags: drags.length, frames, seed, ...sampling },
  };
}
