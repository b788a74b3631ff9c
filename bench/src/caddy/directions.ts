import { arrowActions, type Caddy } from "@reverie/caddy";
import { openDataset } from "@reverie/datasets";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media";
import { randomKey } from "@reverie/tensor";

const HELD = 5;
const OPENINGS = 16;
const WANDER = 300;
/** Levels by which the figure differs from the background. */
const CONTRAST = 30;
/** In pixels a frame. An action that is slower has no direction. */
const LEAST_SPEED = 0.3;
const ANGLES = { right: 0, up: 90, left: 180, down: 270 } as const;

const apart = (a: number, b: number): number => Math.abs(((a - b + 540) % 360) - 180);

/** The size of the largest set of these angles that are all 60° or more from each other. */
function mostApart([first, ...rest]: readonly number[]): number {
  if (first === undefined) return 0;
  return Math.max(mostApart(rest), 1 + mostApart(rest.filter((angle) => apart(angle, first) >= 60)));
}

async function play(model: Caddy, opening: readonly Frame[], frames: number, actions?: number[]): Promise<Frame[]> {
  const drawn: Frame[] = [];
  for await (const frame of model.rollout(clipsToTensor([opening]), { frames, actions, key: randomKey(0) })) {
    drawn.push((await tensorToClips(frame))[0][0]);
  }
  return drawn;
}

/** The centre and the area of what differs from the background. */
function figureIn({ data, width }: Frame, background: Uint8Array): { x: number; y: number; area: number } {
  let [x, y, area] = [0, 0, 0];
  for (let i = 0; i < data.length / 3; i++) {
    if ([0, 1, 2].every((c) => Math.abs(data[3 * i + c] - background[3 * i + c]) <= CONTRAST)) continue;
    [x, y, area] = [x + (i % width), y + Math.floor(i / width), area + 1];
  }
  return { x: x / area, y: y / area, area };
}

async function heldOutOpenings(model: Caddy, path: string): Promise<Frame[][]> {
  const dataset = await openDataset(path, { ...model.preprocessing });
  const openings: Frame[][] = [];
  for await (const { video } of dataset.windows("test", {
    frames: model.input.frames,
    batchSize: OPENINGS,
    limit: OPENINGS,
  })) {
    openings.push(...(await tensorToClips(video)));
  }
  await dataset.dispose();
  return openings;
}

/**
 * Holds each action from the model's openings, or from frames of a video's test split, and follows whatever differs from
 * the median of a random game. Angles are anticlockwise from the right.
 */
export async function scoreDirections(model: Caddy, from?: string): Promise<object> {
  const wander = await play(model, model.openings[0], WANDER);
  const background = wander[0].data.map((_, i) => Uint8Array.from(wander, ({ data }) => data[i]).sort()[WANDER / 2]);
  const openings = from ? await heldOutOpenings(model, from) : model.openings;
  const actions: { action: number; speed: number; angle: number }[] = [];
  for (let action = 1; action <= model.config.actions; action++) {
    let [dx, dy] = [0, 0];
    for (const opening of openings) {
      const drawn = await play(model, opening, HELD, [action]);
      const [first, last] = [drawn[0], drawn[HELD - 1]].map((frame) => figureIn(frame, background));
      // A figure that cannot be found has not moved.
      dx += (last.x - first.x || 0) / (HELD - 1) / openings.length;
      dy += (last.y - first.y || 0) / (HELD - 1) / openings.length;
    }
    actions.push({
      action,
      speed: Number(Math.hypot(dx, dy).toFixed(2)),
      angle: Math.round((Math.atan2(-dy, dx) * 180) / Math.PI + 360) % 360,
    });
  }
  const moving = actions.filter(({ speed }) => speed >= LEAST_SPEED);
  const keys: Readonly<Record<string, number>> = arrowActions(model.motions);
  const areas = wander.map((frame) => figureIn(frame, background).area).sort((a, b) => a - b);
  return {
    actions,
    leastAngle: Math.min(...moving.flatMap((a, i) => moving.slice(i + 1).map((b) => apart(a.angle, b.angle)))),
    mostActions60Apart: mostApart(moving.map(({ angle }) => angle)),
    workingKeys: Object.entries(ANGLES).flatMap(([key, wanted]) =>
      moving.some(({ action, angle }) => action === keys[key] && apart(angle, wanted) <= 30) ? [key] : [],
    ),
    randomGame: { steps: WANDER, leastArea: areas[0], medianArea: areas[WANDER / 2] },
    protocol: { openings: openings.length, from: from ?? "the model's openings", held: HELD },
  };
}
