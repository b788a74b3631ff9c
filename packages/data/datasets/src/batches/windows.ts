import type { Clip } from "../types.js";

export interface WindowShape {
  readonly frames: number;
  readonly skip: number;
}

/** The consecutive frames that a window covers. */
export function spanOf({ frames, skip }: WindowShape): number {
  return (frames - 1) * (skip + 1) + 1;
}

/** Numbers the windows of some clips in order, without listing them. */
export class WindowIndex<C extends Pick<Clip, "frames">> {
  readonly count: number;
  /** The number of each clip's first window. */
  readonly firsts: readonly number[];

  constructor(
    readonly clips: readonly C[],
    span: number,
    readonly hop = 1,
  ) {
    let count = 0;
    this.firsts = clips.map(({ frames }) => {
      const first = count;
      if (frames >= span) count += Math.floor((frames - span) / hop) + 1;
      return first;
    });
    this.count = count;
  }

  at(number: number): { clip: C; start: number } {
    let [low, high] = [0, this.clips.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.firsts[middle] <= number) low = middle;
      else high = middle;
    }
    return { clip: this.clips[low], start: (number - this.firsts[low]) * this.hop };
  }
}
