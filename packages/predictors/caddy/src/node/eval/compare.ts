import { join } from "node:path";
import { fromRank, InputError, isRecord, mapOverRanks, mean, spreadEvenly, type TaskOptions } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { type Clip, type Dataset, openDataset, type Split, type Window } from "@reverie/datasets";
import { clipsToTensor, type Frame, type Point, sameSize } from "@reverie/media";
import { ssim } from "@reverie/metrics";
import { drawPlot } from "@reverie/train";
import { matchActions } from "../../matching.js";
import { atWindow, type ClipShape, readClips } from "../clips.js";
import { type Measured, type NetworkOptions, openScorers, type Scorer } from "./networks.js";
import { type Detector, findPaddle, labelledPositions, motionDetector, type PositionSource } from "./positions.js";
import { scoredWindows } from "./rebuild.js";
import {
  actionScores,
  type Detection,
  detectionScores,
  frameScores,
  pixelScores,
  type Scores,
  type Step,
  toYaml,
} from "./scores.js";

const PLOTTED_STEPS = 2000;

export interface CompareOptions extends NetworkOptions, TaskOptions {
  /** The folder for data.yml and evaluation_images. */
  readonly out: string;
  /** Default "test". */
  readonly split?: Split;
  /** As in the first step. Defaults 0 and 4. The context matters only to the summary and its baseline. */
  readonly skip?: number;
  readonly context?: number;
  /** Where the figure's real positions come from. Default "auto": labels if there are any, and else motion. */
  readonly positions?: PositionSource;
}

/** The headlines of data.yml, beside trivial baselines. */
export interface Comparison {
  readonly file: string;
  /** Means over the frames after the context, for the model and for repeating the last frame of the context. */
  readonly frames: readonly Readonly<Record<string, string | number>>[];
  readonly actions: Readonly<Record<string, number>>;
  /** Keys of the original's that the file lacks, each with the reason. */
  readonly leftOut: Readonly<Record<string, string>>;
  readonly protocol: Readonly<Record<string, string | number>>;
}

type FrameScores = Readonly<Record<string, number[]>>;

interface Sequence {
  readonly drawn: FrameScores;
  readonly repeated: FrameScores;
  readonly detections: readonly Detection[];
  /** Counted from 0; NaN where the metadata has none. */
  readonly inferred: readonly number[];
  readonly labels: readonly number[];
  readonly steps: readonly Step[];
  /** One for each scorer. */
  readonly measured: readonly Measured[];
}

interface Setting {
  readonly real: Dataset;
  readonly generated: Dataset;
  readonly shape: ClipShape;
  readonly context: number;
  readonly source: PositionSource;
  readonly detect?: Detector;
  readonly scorers: readonly Scorer[];
}

/** A sighting also lists its pixels, which need not be kept. */
const centreOf = (found?: Point): Point | undefined => found && { x: found.x, y: found.y };

async function scoreFrames(real: readonly Frame[], drawn: readonly Frame[]): Promise<FrameScores> {
  return { ...pixelScores(real, drawn), ssim: await ssim(clipsToTensor([real]), clipsToTensor([drawn])) };
}

async function scoreSequence(window: Window, clip: Clip, setting: Setting): Promise<Sequence> {
  const { shape, context, source, detect } = setting;
  const [real] = await readClips(setting.real, [window], shape);
  const [drawn] = await readClips(setting.generated, [{ clip, start: 0 }], { ...shape, skip: 0 });
  const measured: Measured[] = [];
  for (const scorer of setting.scorers) measured.push(await scorer.measure(real, drawn));
  const [found, refound] = [real, drawn].map((frames) => detect?.(frames) ?? []);
  const annotations = await setting.real.annotations(window.clip);
  const { metadata = [] } = await setting.generated.annotations(clip);
  const inferred = real.slice(1).map((_, t) => {
    const entry = metadata[t];
    return isRecord(entry) && typeof entry.inferred_action === "number" ? entry.inferred_action : Number.NaN;
  });
  const places =
    source === "labels"
      ? atWindow(labelledPositions(annotations), window, shape)
      : found.map((point) => point && (source === "breakout" ? [point.x] : [point.x, point.y]));
  const steps = inferred.flatMap((action, t) => {
    const [from, to] = [places[t], places[t + 1]];
    return from && to && action >= 0 ? [{ action, move: to.map((value, d) => value - from[d]) }] : [];
  });
  return {
    drawn: await scoreFrames(real, drawn),
    repeated: await scoreFrames(
      real,
      real.map((_, t) => real[Math.min(t, context - 1)]),
    ),
    detections: found.map((point, t) => [centreOf(point), centreOf(refound[t])]),
    labels: atWindow(annotations.actions, window, shape).slice(0, inferred.length),
    inferred,
    steps,
    measured,
  };
}

/** The first two dimensions of the real moves, by inferred action: each as a dot, and their means as rays. */
async function plotMoves(folder: string, steps: readonly Step[]): Promise<void> {
  const shown = spreadEvenly(steps, PLOTTED_STEPS);
  const groups = [...new Set(shown.map(({ action }) => action))]
    .sort((a, b) => a - b)
    .map((own) => ({
      name: `action ${own + 1}`,
      points: shown
        .filter(({ action }) => action === own)
        .map(({ move: [x, y] }) => [x, y === undefined ? own + 1 : -y] as const),
    }));
  const rays = groups.map(({ name, points }) => {
    return { name, points: [[0, 0] as const, [mean(points.map(([x]) => x)), mean(points.map(([, y]) => y))] as const] };
  });
  const axes = { xLabel: "to the right", log: false };
  const dots = groups.map((group) => ({ ...group, style: "dots" as const }));
  await writeContents(
    join(folder, "density.svg"),
    drawPlot({ title: "Real moves by inferred action", series: dots, ...axes }),
  );
  await writeContents(
    join(folder, "mean_vectors.svg"),
    drawPlot({ title: "Mean move of each action", series: rays, ...axes }),
  );
}

function againstLabels(sequences: readonly Sequence[]): Record<string, number> {
  const [labels, inferred] = [sequences.flatMap((one) => one.labels), sequences.flatMap((one) => one.inferred)];
  // The original's converter labels every frame 0.
  if (labels.length !== inferred.length || new Set(labels).size < 2 || inferred.some(Number.isNaN)) return {};
  const { accuracy, commonest } = matchActions(labels, inferred);
  return { labelAccuracy: accuracy, labelAccuracyOfCommonest: commonest };
}

async function report(sequences: readonly Sequence[], setting: Setting, out: string, leftOut: Record<string, string>) {
  const names = Object.keys(sequences[0].drawn);
  const scores: Scores = Object.assign(
    {},
    ...names.map((name) =>
      frameScores(
        name,
        sequences.map(({ drawn }) => drawn[name]),
      ),
    ),
    ...setting.scorers.map((scorer, i) => scorer.scores(sequences.map(({ measured }) => measured[i]))),
    setting.detect && detectionScores(sequences.map(({ detections }) => detections)),
  );
  const actions = againstLabels(sequences);
  const steps = sequences.flatMap((sequence) => sequence.steps);
  if (steps.length > 0) {
    const { scores: own, deltaMse, commonest } = actionScores(steps);
    Object.assign(scores, own);
    Object.assign(actions, {
      deltaMse,
      deltaAccuracy: own["linear/action_accuracy"],
      deltaAccuracyOfCommonest: commonest,
    });
    await plotMoves(join(out, "evaluation_images"), steps);
  } else {
    leftOut["action_variance, action_accuracy"] = "no step has both an inferred action and the figure's positions";
  }
  if (setting.detect) {
    const total = (name: string): number => Number(scores[`detection/${name}/global`]);
    Object.assign(actions, {
      distance: total("center_distance"),
      missed: total("missed_detections") / total("reference_detections"),
    });
  }
  const file = join(out, "data.yml");
  await writeContents(file, toYaml(scores));
  const summary = (method: string, of: (sequence: Sequence) => FrameScores) => ({
    method,
    ...Object.fromEntries(
      names.map((name) => [name, mean(sequences.flatMap((one) => of(one)[name].slice(setting.context)))]),
    ),
  });
  const frames = [summary("model", ({ drawn }) => drawn), summary("last frame repeated", ({ repeated }) => repeated)];
  return { file, frames, actions, leftOut };
}

/** Opens what the first step wrote, or the original's `evaluation_dataset`. */
export function openRebuilt(path: string, { signal, onProgress }: TaskOptions = {}): Promise<Dataset> {
  return openDataset(path, { signal, onProgress, fractions: [0, 0, 1], cuts: false, strict: true });
}

/** Evaluation's second step: scores rebuilt clips against the real windows, and writes the original's data.yml. */
export async function compareRebuilt(real: Dataset, generated: Dataset, options: CompareOptions): Promise<Comparison> {
  const { split = "test", skip = 0, positions = "auto" } = options;
  const clips = generated.clips("test");
  const frames = clips.at(0)?.frames ?? 0;
  if (frames < 2 || clips.some((clip) => clip.frames !== frames) || !sameSize(real, generated)) {
    const wanted = `clips of one length at ${real.width}x${real.height}`;
    throw new InputError(`${generated.path}: expected ${wanted}; name a folder that \`caddy rebuild\` wrote`);
  }
  const shape = { frames, skip };
  const windows = scoredWindows(real, split, shape, clips.length);
  if (windows.length < clips.length) {
    const counts = `${clips.length} clips, but the ${split} split of ${real.path} has ${windows.length} windows`;
    throw new InputError(`${generated.path}: holds ${counts}; name the footage that they were rebuilt from`);
  }
  const isLabelled = labelledPositions(await real.annotations(windows[0].clip)) !== undefined;
  if (positions === "labels" && !isLabelled)
    throw new InputError(`${real.path}: its labels hold no positions; use --positions motion`);
  const source = positions !== "auto" ? positions : isLabelled ? "labels" : "motion";
  const detector =
    source === "breakout" ? (clip: readonly Frame[]) => clip.map(findPaddle) : await motionDetector(real, split);
  const context = Math.min(options.context ?? 4, frames - 1);
  const { scorers, leftOut } = await openScorers(options, frames);
  try {
    if (typeof detector === "string") leftOut.detection = detector;
    const detect = typeof detector === "string" ? undefined : detector;
    const setting = { real, generated, shape, context, source, detect, scorers };
    const sequences = await mapOverRanks(windows, (window, n) => {
      options.signal?.throwIfAborted();
      options.onProgress?.({ task: "comparing", done: n + 1, total: windows.length });
      return scoreSequence(window, clips[n], setting);
    });
    const protocol = { data: real.path, split, sequences: sequences.length, frames, context, positions: source };
    return { ...(await fromRank(0, () => report(sequences, setting, options.out, leftOut))), protocol };
  } finally {
    for (const scorer of scorers) await scorer.dispose();
  }
}
