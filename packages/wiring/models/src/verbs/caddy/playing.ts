import { InputError } from "@reverie/base";
import { arrowActions, type Caddy } from "@reverie/caddy";
import {
  type ActionRow,
  labelFrames,
  playInTerminal,
  readActions,
  type SavedGame,
  writeActions,
} from "@reverie/caddy/node";
import { clipsToTensor } from "@reverie/media";
import { randomKey, type Tensor } from "@reverie/tensor";
import { likeTraining, openSources } from "../../footage.js";
import { writeClips } from "../../outputs.js";
import { readOpenings } from "../../sample.js";
import { type Given, withCaddy } from "./open.js";
import type { ActionsOptions, InterpolateOptions, PlayOptions, SampleOptions } from "./options.js";

const USUAL_FRAMES = 16;

type Start = Omit<Given<typeof PlayOptions>, "out" | "seed">;

/** The openings of `count` games, which take turns at `different` ones. */
async function openingsOf(model: Caddy, options: Start, count: number, different = count): Promise<Tensor> {
  const clips = options.from
    ? (await readOpenings(model, options.from, { ...options, count: different })).clips
    : model.ownOpenings(different);
  return clipsToTensor(Array.from({ length: count }, (_, i) => clips[i % clips.length]));
}

const actionsOf = ({ config, motions }: Caddy, given: string): Promise<number[]> =>
  readActions(given, config.actions, arrowActions(motions));

export function play(options: Given<typeof PlayOptions>): Promise<{ games: SavedGame[] }> {
  return withCaddy(options, async (model) => {
    const opening = options.from ? await openingsOf(model, options, 1) : undefined;
    return { games: await playInTerminal(model, { ...options, opening, key: randomKey(options.seed) }) };
  });
}

export function sample(options: Given<typeof SampleOptions>): Promise<object> {
  return withCaddy(options, async (model) => {
    const actions = options.actions === undefined ? undefined : await actionsOf(model, options.actions);
    const { frames = actions?.length ?? USUAL_FRAMES, fps = model.input.fps } = options;
    const opening = await openingsOf(model, options, options.count);
    async function* runs(): AsyncGenerator<Tensor> {
      yield opening;
      yield* model.rollout(opening, { ...options, actions, frames, count: 1, key: randomKey(options.seed) });
    }
    return { ...(await writeClips(options.out, runs(), { ...options, fps })), opening: opening.shape[2] };
  });
}

export function interpolate(options: Given<typeof InterpolateOptions>): Promise<object> {
  return withCaddy(options, async (model) => {
    const { count, frames, fps = model.input.fps } = options;
    const [action, toward, ...more] = await actionsOf(model, options.actions);
    if (!toward || more.length > 0) throw new InputError(`--actions: give two, such as 1,2, not "${options.actions}"`);
    const controls = Array.from({ length: count }, (_, i) => ({ action, toward, factor: i / (count - 1) }));
    const opening = await openingsOf(model, options, count, 1);
    const game = await model.start(opening, { needsFigure: true });
    async function* runs(): AsyncGenerator<Tensor> {
      yield opening;
      for (let t = 0; t < frames; t++) yield await game.step(controls);
    }
    return { ...(await writeClips(options.out, runs(), { ...options, fps })), opening: opening.shape[2] };
  });
}

export function actions(options: Given<typeof ActionsOptions>): Promise<object> {
  if (!/\.csv$/i.test(options.out))
    throw new InputError(`${options.out}: actions are written as CSV; end the name in .csv`);
  return withCaddy(options, async (model) => {
    const { footage, dispose } = await likeTraining(model, options, (like) => openSources(options.from, like));
    const rows: ActionRow[] = [];
    try {
      for (const [i, { runs, fps }] of footage.entries()) {
        for await (const row of labelFrames(model, runs(), fps)) {
          options.signal?.throwIfAborted();
          rows.push({ ...row, clip: footage.length > 1 ? i + 1 : undefined });
        }
      }
    } finally {
      await dispose();
    }
    const steps = rows.filter(({ action }) => action).length;
    const unseen = rows.length - footage.length - steps;
    if (steps === 0)
      throw new InputError(
        `${options.from}: no two successive frames show the figure; give a video of the model's own scene`,
      );
    if (unseen > 0)
      options.onNote?.(`${unseen} frames have no action, since no figure was found in them or in the next`);
    await writeActions(options.out, rows);
    const use = Array.from({ length: model.config.actions }, (_, k) => {
      return { action: k + 1, share: rows.filter(({ action }) => action === k + 1).length / steps };
    });
    return { out: options.out, frames: rows.length, fps: footage[0].fps, actions: use };
  });
}
