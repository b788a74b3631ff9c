import { interleave } from "../batches/orders.js";
import { WindowIndex } from "../batches/windows.js";
import type { StoredClip } from "../catalog.js";

const BLOCK_FRAMES = 64;

/** Consecutive frames of one clip, and the row of the first. */
export interface Run {
  readonly clip: StoredClip;
  readonly start: number;
  readonly frames: number;
  readonly row: number;
}

/** An order for computing one row for each frame, block by block, so that any beginning of it holds whole windows. */
export class BlockOrder {
  /** Numbers all frames of all clips: those are the rows. */
  readonly rows: WindowIndex<StoredClip>;
  readonly #positions: WindowIndex<Run>;

  /** Each group of clips, such as a split, is sampled at the same pace. */
  constructor(groups: readonly (readonly StoredClip[])[], span: number) {
    this.rows = new WindowIndex(groups.flat(), 1);
    let number = 0;
    const length = Math.max(BLOCK_FRAMES, 2 * span);
    const blocks = groups.map((clips) => clips.flatMap((clip) => blocksOf(clip, this.rows.firsts[number++], length)));
    this.#positions = new WindowIndex(interleave(blocks), 1);
  }

  rowAt(position: number): number {
    const { clip: block, start } = this.#positions.at(position);
    return block.row + start;
  }

  /** The rows in the first `count` blocks. */
  rowsIn(count: number): number {
    return this.#positions.firsts[count] ?? this.rows.count;
  }

  /** What the first `filled` positions cover, with neighbouring blocks joined. */
  runs(filled: number): Run[] {
    const { clips: blocks, firsts } = this.#positions;
    const done = blocks.map((block, i) => ({ ...block, frames: Math.min(block.frames, filled - firsts[i]) }));
    const runs: Run[] = [];
    for (const block of done.filter(({ frames }) => frames > 0).sort((a, b) => a.row - b.row)) {
      const last = runs.at(-1);
      if (last?.clip === block.clip && last.row + last.frames === block.row) {
        runs[runs.length - 1] = { ...last, frames: last.frames + block.frames };
      } else {
        runs.push(block);
      }
    }
    return runs;
  }
}

/** Blocks of at least `length` frames, unless the clip is shorter. */
function blocksOf(clip: StoredClip, firstRow: number, length: number): Run[] {
  const count = Math.max(1, Math.floor(clip.frames / length));
  const startOf = (i: number): number => Math.round((clip.frames * i) / count);
  return Array.from({ length: count }, (_, i) => {
    return { clip, start: startOf(i), frames: startOf(i + 1) - startOf(i), row: firstRow + startOf(i) };
  });
}
