import { currentRanks, InputError, isLeader, mapOverRanks, type TaskOptions } from "@reverie/base";
import { type Dataset, type Split, type Window, writeAnnotatedClips } from "@reverie/datasets";
import { randomKey } from "@reverie/tensor";
import type { Caddy } from "../../caddy.js";
import { rebuild } from "../../rebuild.js";
import { type ClipShape, fitted, inGroups, listWindows, readClips, spanOf } from "../clips.js";

const GROUP = 8;

export interface RebuildDatasetOptions extends TaskOptions {
  /** The folder to write. */
  readonly out: string;
  /** Default "test". */
  readonly split?: Split;
  /** At most this many windows, spread evenly. */
  readonly limit?: number;
  /** Frames in a window, and those that the model sees. Default: the model's `evaluation` settings. */
  readonly frames?: number;
  readonly context?: number;
  readonly seed?: number;
  readonly force?: boolean;
}

/** The windows that both steps take: one at every frame, as in the original. */
export function scoredWindows(
  dataset: Dataset,
  split: Split,
  shape: ClipShape,
  limit = Number.POSITIVE_INFINITY,
): Window[] {
  const windows = listWindows(dataset, split, shape, limit, 1);
  if (windows.length > 0) return windows;
  const remedy = "add footage, lower --frames or choose another --split";
  throw new InputError(`${dataset.path}: the ${split} split has no clip of ${spanOf(shape)} frames; ${remedy}`);
}

/** Evaluation's first step: replays each window by the actions inferred from it, and writes it in CADDY's layout. */
export async function rebuildDataset(
  model: Caddy,
  dataset: Dataset,
  options: RebuildDatasetOptions,
): Promise<{ out: string; sequences: number; frames: number; context: number }> {
  const { evaluation } = model.config;
  const { out, split = "test", seed = 0, context = evaluation.context } = options;
  const { frames = fitted(dataset, split, evaluation).frames } = options;
  const shape = { frames, skip: evaluation.skip, history: model.input.frames - 1 };
  const windows = scoredWindows(dataset, split, shape, options.limit);
  async function replay([number, group]: [number, Window[]]) {
    const key = randomKey(seed).fold(number);
    const { clips, actions, directions } = await rebuild(model, await readClips(dataset, group, shape), {
      ...shape,
      context,
      key,
    });
    return clips.map((frames, b) => {
      const steps = actions[b].map((action, t) => ({ inferred_action: action - 1, encoded_action: directions[b][t] }));
      return { frames, annotations: { metadata: frames.map((_, t) => ({ model: "ours", ...steps[t] })) } };
    });
  }
  async function* clips() {
    let done = 0;
    for (const round of inGroups([...[...inGroups(windows, GROUP)].entries()], currentRanks().size)) {
      options.signal?.throwIfAborted();
      const replayed = (await mapOverRanks(round, replay)).flat();
      yield* replayed;
      done += replayed.length;
      options.onProgress?.({ task: "replaying", done, total: windows.length });
    }
  }
  // Every rank replays its share, and the leader writes them all.
  if (isLeader()) await writeAnnotatedClips(out, clips(), { force: options.force, inputs: [dataset.path] });
  else for await (const _ of clips());
  return { out, sequences: windows.length, frames, context };
}
