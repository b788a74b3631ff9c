import { InputError } from "@reverie/base";
import type { Extent } from "@reverie/contracts";
import type { BlockLayout } from "@reverie/tensor";
import type { VideoGptConfig } from "../config.js";
import { cellsOf } from "./positions.js";

/** The blocks that each block of queries may see: the user's own layout, or else the original's. */
export function sparseLayout(grid: Extent, { block, local, layout }: VideoGptConfig["sparse"]): BlockLayout {
  const count = cellsOf(grid) / block;
  if (!Number.isInteger(count)) throw misfit(grid, block);
  const allowed = layout ? ownLayout(layout, count) : stridedLayout(grid, block, local);
  return { size: block, allowed };
}

function misfit(grid: Extent, block: number): InputError {
  return new InputError(
    `sparse.block: blocks of ${block} do not tile the ${grid.join("×")} grid of codes; use ${grid[2]}, which is one row`,
  );
}

function ownLayout(layout: readonly (readonly number[])[], count: number): boolean[][] {
  if (layout.length !== count || layout.some((row) => row.length !== count)) {
    throw new InputError(
      `sparse.layout: the window has ${count} blocks; give ${count} rows of ${count} zeros and ones`,
    );
  }
  const blind = layout.findIndex((row, block) => !row[block]);
  if (blind >= 0)
    throw new InputError(`sparse.layout[${blind}]: every block must see itself; put ones on the diagonal`);
  return layout.map((row) => row.map(Boolean));
}

/** A block sees the `local` blocks before it, and those in line with it along any axis but the innermost. */
function stridedLayout(grid: Extent, block: number, local: number): boolean[][] {
  const outer: number[] = [...grid];
  let inner = 1;
  while (inner <= block && outer.length > 0) inner *= outer.pop() ?? 1;
  if (inner % block !== 0) throw misfit(grid, block);
  const sizes = [...outer, inner / block];
  const coordinates = Array.from({ length: cellsOf(grid) / block }, (_, index) =>
    sizes.map((size, axis) => Math.floor(index / sizes.slice(axis + 1).reduce((a, b) => a * b, 1)) % size),
  );
  const inLine = (a: readonly number[], b: readonly number[]): boolean =>
    a.at(-1) === b.at(-1) && a.filter((value, axis) => value !== b[axis]).length === 1;
  return coordinates.map((query, row) =>
    coordinates.map((key, column) => column <= row && (row - column <= local || inLine(query, key))),
  );
}
