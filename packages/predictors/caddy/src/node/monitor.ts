import { mean } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import { clipsToTensor, type Frame } from "@reverie/media";
import type { Metrics, Preview, Recipe } from "@reverie/train";
import type { Caddy } from "../caddy.js";
import { matchActions } from "../matching.js";
import { rebuild } from "../rebuild.js";
import { sharesOf } from "../statistics.js";
import type { Background } from "../tracking/background.js";
import { atWindow, type ClipShape, fitted, inGroups, listWindows, readClips } from "./clips.js";
import { collapseWarning, drawMotions, holdActions, measureMotions } from "./motions.js";

/** Validation reads about this many pixels, and counting the actions' use reads twice as many. */
const PIXELS = 2 ** 21;
const GROUP = 8;
const PREVIEWED = 4;
const PREVIEW_FRAMES = 12;
/** Actions are not expected to differ before this share of the run. */
const SETTLED = 0.3;

function absoluteError(a: Frame, b: Frame): number {
  let sum = 0;
  for (let i = 0; i < a.data.length; i++) sum += Math.abs(a.data[i] - b.data[i]);
  return sum / a.data.length / 255;
}

/** The mean absolute error of the predicted frames, where white is 1. `real` may begin with history. */
function clipErrors(real: readonly Frame[][], drawn: readonly Frame[][]): number[] {
  return drawn.map((clip, b) =>
    mean(clip.slice(1).map((frame, t) => absoluteError(frame, real[b][real[b].length - clip.length + t + 1]))),
  );
}

/**
 * Validation, previews and saving, which all report what the actions do. `trained` is the shape of a training clip.
 * `fixedShares` are the actions' shares of the footage, where training does not change them.
 */
export async function monitor(
  model: Caddy,
  dataset: Dataset,
  background: Background,
  trained: ClipShape,
  fixedShares?: number[],
): Promise<Pick<Recipe<unknown>, "validation" | "preview" | "save">> {
  const history = model.input.frames - 1;
  const shape = { ...fitted(dataset, "val", model.config.evaluation), history };
  const countFor = (pixels: number, { frames }: ClipShape): number =>
    GROUP * Math.ceil(pixels / (GROUP * frames * dataset.width * dataset.height));
  const windows = listWindows(dataset, "val", shape, countFor(PIXELS, shape));
  const real = await readClips(dataset, windows, shape);
  const labels = await Promise.all(
    windows.map(async (window) =>
      atWindow((await dataset.annotations(window.clip)).actions, window, shape).slice(0, shape.frames - 1),
    ),
  );
  const isLabelled = labels.every(({ length }) => length === shape.frames - 1) && new Set(labels.flat()).size > 1;
  const still = real.map((clip) => clip.slice(history).map(() => clip[history]));
  let shares: number[] | undefined;
  let warned: string | undefined;

  async function countShares(): Promise<number[]> {
    const actions: number[] = [];
    for (const group of inGroups(listWindows(dataset, "train", trained, countFor(2 * PIXELS, trained)), GROUP)) {
      const video = clipsToTensor(await readClips(dataset, group, { ...trained, history }));
      actions.push(...(await model.inferActions(video, { history })).actions.flat());
    }
    return sharesOf(
      actions.map((action) => action - 1),
      model.config.actions,
    );
  }

  async function measure(): Promise<void> {
    shares ??= fixedShares ?? (await countShares());
    model.motions = await measureMotions(model, background, shares);
  }

  /** Replays the validation clips from their first frames, by the given actions or else by all that it infers. */
  async function replay(given?: readonly number[][]): Promise<{ error: number; actions: number[] }> {
    const [errors, actions]: number[][] = [[], []];
    for (let first = 0; first < real.length; first += GROUP) {
      const clips = real.slice(first, first + GROUP);
      const rebuilt = await rebuild(model, clips, {
        context: 1,
        history,
        variations: !given,
        actions: given?.slice(first, first + GROUP),
      });
      errors.push(...clipErrors(clips, rebuilt.clips));
      actions.push(...rebuilt.actions.flat());
    }
    return { error: mean(errors), actions };
  }

  async function againstLabels(inferred: readonly number[]): Promise<Metrics> {
    const { accuracy, mapping } = matchActions(labels.flat(), inferred);
    const { error } = await replay(labels.map((row) => row.map((label) => mapping.get(label) ?? 1)));
    return { accuracy, errorByTrueActions: error };
  }

  return {
    validation: {
      metric: "error",
      baselines: { error: { "first frame repeated": mean(clipErrors(real, still)) } },
      async run({ progress, note }) {
        const { error, actions } = await replay();
        shares = undefined;
        await measure();
        const warning = progress >= SETTLED ? collapseWarning(model.motions) : undefined;
        if (warning && warning !== warned) note(warning);
        warned = warning;
        const entropy = -model.motions.reduce((sum, { share }) => sum + (share && share * Math.log(share)), 0);
        return { error, actionsInUse: Math.exp(entropy), ...(isLabelled && (await againstLabels(actions))) };
      },
    },
    async preview(): Promise<Preview[]> {
      await measure();
      const [opening] = model.openings;
      const columns = Math.min(8, model.config.actions);
      const listed = model.motions.map(
        ({ action, dx, dy, share }) => `${action}: ${Math.round(100 * share)}% (${dx.toFixed(1)}, ${dy.toFixed(1)})`,
      );
      const arrows = drawMotions(opening[opening.length - 1], background, model.motions).map((tile) => [tile]);
      const shown = real.slice(0, PREVIEWED);
      const rebuilt = await rebuild(model, shown, { context: 1, history });
      return [
        { title: `Each action's use, and its motion in pixels a frame. ${listed.join("; ")}`, video: arrows, columns },
        { title: "Each action held", video: await holdActions(model, opening, PREVIEW_FRAMES), columns },
        {
          title: "Held-out footage above, replayed by its inferred actions below",
          video: [...shown.map((clip) => clip.slice(history)), ...rebuilt.clips],
          columns: shown.length,
        },
      ];
    },
    async save(folder, step) {
      await measure();
      await model.save(folder, { step });
    },
  };
}
