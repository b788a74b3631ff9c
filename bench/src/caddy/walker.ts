import type { Caddy } from "@reverie/caddy";
import { type Color, locateBalls, renderClip, type WorldClip, worldKey } from "@reverie/datasets";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media";
import { randomKey } from "@reverie/tensor";

const LONG_GAME = 200;
const WAYS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;
/** A true step is 2 pixels of 64. One counts if it ends within this many of where that would. */
const STRIDE = 2;
const SLACK = 0.75;
/** The walker turns back this far from an edge, so no step is expected beyond it. */
const MARGIN = 7;
const INTACT_OVERLAP = 0.8;

const firstFrame = ({ size, pixels }: WorldClip): Frame => ({
  width: size,
  height: size,
  data: pixels.subarray(0, size * size * 3),
});
const share = (values: readonly boolean[]): number => values.filter(Boolean).length / values.length;

/** The strongly coloured pixels, as offsets from a centre. The floor is grey. */
function colouredAround({ data, width }: Frame, [x, y]: readonly number[]): number[][] {
  return Array.from({ length: data.length / 3 }, (_, i) => i)
    .filter((i) => Math.max(...data.subarray(3 * i, 3 * i + 3)) - Math.min(...data.subarray(3 * i, 3 * i + 3)) > 90)
    .map((i) => [(i % width) - x, Math.floor(i / width) - y]);
}

/** The intersection over union of two frames' figures, laid on each other. 0 if the colour has changed. */
function overlap(real: Frame, drawn: Frame, colour: Color): number {
  const [a, b] = [real, drawn].map((frame) => locateBalls(frame)[colour]);
  if (!a || !b) return 0;
  const [first, second] = [colouredAround(real, a), colouredAround(drawn, b)];
  const both = first.filter(([x, y]) =>
    second.some(([u, v]) => Math.abs(x - u) <= 0.5 && Math.abs(y - v) <= 0.5),
  ).length;
  return both / (first.length + second.length - both);
}

/** Plays from the first frames of fresh `walker` clips. */
export async function scoreWalker(model: Caddy, games: number, seed: number): Promise<object> {
  const clips = Array.from({ length: games }, (_, i) => renderClip("walker", worldKey(seed, "test", i), { frames: 2 }));
  const openings = clips.map(firstFrame);
  const colours = clips.map(({ labels }) => labels.colors?.[0] ?? "red");
  const opening = clipsToTensor(openings.map((frame) => [frame]));
  const play = async (frames: number, actions?: number[]): Promise<Frame[]> => {
    let last = opening;
    for await (const frame of model.rollout(opening, { frames, actions, key: randomKey(seed) })) last = frame;
    return (await tensorToClips(last)).flat();
  };
  const actions = Array.from({ length: model.config.actions }, (_, k) => k + 1);

  const stepped: Frame[][] = [];
  for (const action of actions) stepped.push(await play(1, [action]));
  const obeys = (frames: readonly Frame[], [dx, dy]: readonly number[]): number =>
    share(
      frames.flatMap((frame, i) => {
        const [x, y] = clips[i].labels.positions[0][0];
        const [wanted, found] = [[x + STRIDE * dx, y + STRIDE * dy], locateBalls(frame)[colours[i]]];
        if (wanted.some((at) => at < MARGIN || at > frame.width - 1 - MARGIN)) return [];
        return [found !== undefined && Math.hypot(found[0] - wanted[0], found[1] - wanted[1]) <= SLACK];
      }),
    );
  const nextFrame = Object.entries(WAYS).map(([way, step]) => {
    const scores = stepped.map((frames) => obeys(frames, step));
    return {
      way,
      action: 1 + scores.indexOf(Math.max(...scores)),
      right: Math.max(...scores),
      repeated: obeys(openings, step),
    };
  });

  const overlaps: number[] = [];
  for (const script of [undefined, ...actions.map((action) => [action])]) {
    overlaps.push(...(await play(LONG_GAME, script)).map((frame, i) => overlap(openings[i], frame, colours[i])));
  }
  const longGames = {
    games: overlaps.length,
    steps: LONG_GAME,
    intact: share(overlaps.map((value) => value >= INTACT_OVERLAP)),
    leastOverlap: Math.min(...overlaps),
  };
  return { nextFrame, longGames, protocol: { openings: games, seed } };
}
