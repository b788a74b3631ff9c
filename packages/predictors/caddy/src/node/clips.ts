import type { Dataset, Split, Window } from "@reverie/datasets";
import { type Frame, tensorToClips } from "@reverie/media";

export interface ClipShape {
  readonly frames: number;
  /** Frames left out between those taken. */
  readonly skip: number;
}

export const spanOf = ({ frames, skip }: ClipShape): number => (frames - 1) * (skip + 1) + 1;

/** `shape`, shortened to what the split's longest clip holds. */
export function fitted(dataset: Dataset, split: Split, { frames, skip }: ClipShape): ClipShape {
  const longest = dataset.clips(split).reduce((most, clip) => Math.max(most, clip.frames), 0);
  return { frames: Math.max(2, Math.min(frames, Math.ceil(longest / (skip + 1)))), skip };
}

/** Each window's frames, after the `history` that its first observation stacks. A clip's start stands in for earlier ones. */
export async function readClips(
  dataset: Dataset,
  windows: readonly Window[],
  { frames, skip, history = 0 }: ClipShape & { readonly history?: number },
): Promise<Frame[][]> {
  const clips: Frame[][] = [];
  for (const { clip, start } of windows) {
    const earlier = Math.min(history, Math.floor(start / (skip + 1)));
    const { video } = await dataset.read([{ clip, start: start - earlier * (skip + 1) }], {
      frames: earlier + frames,
      skip,
    });
    const [read] = await tensorToClips(video);
    clips.push([...Array.from({ length: history - earlier }, () => read[0]), ...read]);
  }
  return clips;
}

/** At most `limit` windows from all through a split, without reading them. They do not overlap unless `hop` says so. */
export function listWindows(
  dataset: Dataset,
  split: Split,
  shape: ClipShape,
  limit: number,
  hop = spanOf(shape),
): Window[] {
  const clips = dataset.clips(split);
  const counts = clips.map(({ frames }) => Math.max(0, Math.floor((frames - spanOf(shape)) / hop) + 1));
  const total = counts.reduce((sum, count) => sum + count, 0);
  const length = Math.min(limit, total);
  let [index, passed] = [0, 0];
  return Array.from({ length }, (_, i) => {
    const number = Math.floor(((i + 0.5) * total) / length);
    while (number >= passed + counts[index]) passed += counts[index++];
    return { clip: clips[index], start: (number - passed) * hop };
  });
}

/** At most `limit` single frames from all through a split. */
export async function sampleFrames(dataset: Dataset, split: Split, limit: number): Promise<Frame[]> {
  const single = { frames: 1, skip: 0 };
  return (await readClips(dataset, listWindows(dataset, split, single, limit), single)).flat();
}

export function* inGroups<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let first = 0; first < items.length; first += size) yield items.slice(first, first + size);
}

/** A per-frame annotation at a window's frames, or nothing if the clip lacks it. */
export function atWindow<T>(list: readonly T[] | undefined, { start }: Window, { frames, skip }: ClipShape): T[] {
  return (list ?? []).slice(start, start + spanOf({ frames, skip })).filter((_, i) => i % (skip + 1) === 0);
}
