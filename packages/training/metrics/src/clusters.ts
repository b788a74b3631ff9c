import { InputError } from "@reverie/base";

/** Each is 1 where two labellings group the items alike. ARI and AMI are 0 for chance. */
export interface Agreement {
  /** The adjusted Rand index (Hubert and Arabie, 1985). */
  readonly ari: number;
  /** Mutual information less its expectation (Vinh et al., 2010), and without that correction. */
  readonly ami: number;
  readonly nmi: number;
}

const sumOf = (values: Iterable<number>, term: (value: number) => number): number =>
  [...values].reduce((sum, value) => sum + term(value), 0);

/** Numbers the labels in order of appearance, and counts each. */
function number(labels: readonly unknown[]): { indices: number[]; sizes: number[] } {
  const [seen, sizes] = [new Map<unknown, number>(), [] as number[]];
  const indices = labels.map((label) => {
    const index = seen.get(label) ?? sizes.push(0) - 1;
    seen.set(label, index);
    sizes[index]++;
    return index;
  });
  return { indices, sizes };
}

/** The mean mutual information of random tables with these margins, whose cells are hypergeometric. */
function expectedInformation(rows: readonly number[], columns: readonly number[], total: number): number {
  const logFactorial = new Float64Array(total + 1);
  for (let i = 2; i <= total; i++) logFactorial[i] = logFactorial[i - 1] + Math.log(i);
  const logChoose = (n: number, k: number): number => logFactorial[n] - logFactorial[k] - logFactorial[n - k];
  const ofCell = (a: number, b: number): number => {
    let sum = 0;
    for (let n = Math.max(1, a + b - total); n <= Math.min(a, b); n++) {
      const chance = Math.exp(logChoose(a, n) + logChoose(total - a, b - n) - logChoose(total, b));
      sum += chance * (n / total) * Math.log((total * n) / (a * b));
    }
    return sum;
  };
  return sumOf(rows, (a) => sumOf(columns, (b) => ofCell(a, b)));
}

/** Compares two labellings of the same items. Information is divided by the mean of the two entropies, as in scikit-learn. */
export function clusterAgreement(first: readonly unknown[], second: readonly unknown[]): Agreement {
  const total = first.length;
  if (total === 0 || total !== second.length) {
    throw new InputError(
      `the labellings have ${total} and ${second.length} items; give both the same ones, and at least one`,
    );
  }
  const [a, b] = [number(first), number(second)];
  const cells = number(a.indices.map((row, i) => row * b.sizes.length + b.indices[i])).sizes;
  // The same grouping. Where that is one group, or one for each item, the quotients would be 0/0.
  if (cells.length === a.sizes.length && cells.length === b.sizes.length) return { ari: 1, ami: 1, nmi: 1 };
  const entropy = (sizes: readonly number[]): number => -sumOf(sizes, (n) => (n / total) * Math.log(n / total));
  const pairs = (sizes: readonly number[]): number => sumOf(sizes, (n) => (n * (n - 1)) / 2);
  const meanEntropy = (entropy(a.sizes) + entropy(b.sizes)) / 2;
  const information = Math.max(0, 2 * meanEntropy - entropy(cells));
  const expected = expectedInformation(a.sizes, b.sizes, total);
  const chancePairs = (pairs(a.sizes) * pairs(b.sizes)) / pairs([total]);
  return {
    ari: (pairs(cells) - chancePairs) / ((pairs(a.sizes) + pairs(b.sizes)) / 2 - chancePairs),
    ami: (information - expected) / (meanEntropy - expected),
    nmi: information / meanEntropy,
  };
}
