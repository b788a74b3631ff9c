import { parseSettings } from "@reverie/base";
import { z } from "zod";

const count = z.int().positive();

const ComplexitySettings = z.strictObject({
  width: count,
  codebooks: count.max(64),
  size: count,
  beam: count.max(256).default(8),
  /** Double precision, where arithmetic weighs twice as much. */
  double: z.boolean().default(false),
  /** Leaves out one residual or product stage, as the curves in the paper do. */
  asPublished: z.boolean().default(false),
});
type Settings = z.output<typeof ComplexitySettings>;

export interface Complexity {
  readonly additions: number;
  readonly multiplications: number;
  readonly moves: number;
  readonly branches: number;
  /** Weighted millions of operations. */
  readonly wmops: number;
}

/** Additions, multiplications and moves. */
type Cost = readonly [number, number, number];

const BRANCH_WEIGHT = 4;

const times = (n: number, [a, b, c]: Cost): Cost => [n * a, n * b, n * c];
const total = (...costs: Cost[]): Cost => costs.reduce((x, y) => [x[0] + y[0], x[1] + y[1], x[2] + y[2]], [0, 0, 0]);
const additions = (n: number): Cost => [n, 0, 0];
const moves = (n: number): Cost => [0, 0, n];
const distances = (entries: number, width: number): Cost => [entries * (2 * width - 1), entries * width, 0];
const best = (kept: number, of: number): Cost => times(kept * of - (kept * (kept + 1)) / 2, [1, 0, 1]);
const nearest = (entries: number, width: number): Cost => total(distances(entries, width), best(1, entries));

function additive({ width, codebooks, size, beam }: Settings): Cost {
  const extension = (length: number): Cost => {
    const open = (codebooks - length) * size;
    return total(
      times(length * beam * width, [1, 0, 1]),
      times(beam, total(distances(open, width), best(beam, open))),
      times(beam ** 2, total(distances(1, width), additions(length * width), [0, 1, width + 1])),
      length === codebooks - 1 ? best(1, beam ** 2) : total(best(beam, beam ** 2), moves(beam)),
    );
  };
  const extensions = Array.from({ length: codebooks - 1 }, (_, i) => extension(i + 1));
  return total(distances(codebooks * size, width), best(beam, codebooks * size), moves(beam), ...extensions);
}

/**
 * The operations that encode one vector, weighted after ITU-T G.191 and counted as Vali and Bäckström (2023) do.
 * Residual search is greedy. There is no product count when the codebooks do not divide the width.
 */
export function complexity(input: z.input<typeof ComplexitySettings>): {
  additive: Complexity;
  residual: Complexity;
  product?: Complexity;
} {
  const settings = parseSettings(ComplexitySettings, input, "complexity");
  const { width, codebooks, size } = settings;
  const weigh = ([additions, multiplications, moves]: Cost, branches = 0): Complexity => {
    const weighted = (settings.double ? 2 : 1) * (additions + multiplications + moves) + BRANCH_WEIGHT * branches;
    return { additions, multiplications, moves, branches, wmops: weighted / 1e6 };
  };
  const stages = settings.asPublished ? codebooks - 1 : codebooks;
  const search = (entryWidth: number): Cost => times(stages, total(nearest(size, entryWidth), moves(entryWidth)));
  return {
    additive: weigh(additive(settings), 2 ** codebooks - codebooks - 1),
    residual: weigh(total(search(width), additions((stages - 1) * width + (codebooks - 1) * width))),
    product: width % codebooks === 0 ? weigh(total(search(width / codebooks), moves(2 * width))) : undefined,
  };
}
