import type { TaskOptions } from "@reverie/base";
import type { SoundDataset, SoundWindow } from "@reverie/datasets";
import { MU_LAW_CLASSES } from "@reverie/media/sound";
import { type Agreement, clusterAgreement } from "@reverie/metrics";
import { randomKey } from "@reverie/tensor";
import type { SpeechVqVae } from "../speech.js";
import { fitMoments, fitPreviousSample } from "./baselines.js";
import type { Observation, Observer } from "./observe.js";

/** The phones and the codes [t, M] of one window. */
export type Aligned = Pick<Observation, "phones" | "codes" | "speaker">;

export interface AlignmentScores extends Agreement {
  /** The NMI of the same codes in random order. */
  readonly shuffledNmi: number;
  /** The share of steps whose code stands most often for their phone, and that of the commonest phone. */
  readonly purity: number;
  readonly commonestPhone: number;
  readonly phonesPerWindow: number;
  /** With several codebooks, the scores above are the first's, and this is the NMI of each. */
  readonly nmiByCodebook?: readonly number[];
}

export interface SpeechScores {
  /** Mean squared errors, in the features as the model standardizes them. */
  readonly featureError: number;
  readonly meanFrameError: number;
  readonly errorRatio: number;
  /** For a WaveNet. */
  readonly bitsPerSample?: number;
  readonly previousSampleBits?: number;
  /** Of the first codebook. */
  readonly codesUsed: number;
  readonly perplexity: number;
  /** Where the data has TextGrids. */
  readonly alignment?: AlignmentScores;
}

/** Trivial predictors, fitted on the training split. */
export interface Baselines {
  /** Standardized, [F]. */
  readonly meanFrame: Float32Array;
  readonly pairBits?: Float32Array;
}

export async function fitBaselines({ config, network }: SpeechVqVae, data: SoundDataset): Promise<Baselines> {
  const [centre, scale] = [await network.outputScaler.mean.floats(), await network.outputScaler.deviation.floats()];
  return {
    meanFrame: fitMoments(data, config, config.output).mean.map((mean, i) => (mean - centre[i]) / scale[i]),
    pairBits: network.wavenet && fitPreviousSample(data, config),
  };
}

export const codesOfBook = ({ codes, phones }: Aligned, book: number): number[] =>
  phones.map((_, step) => codes[step * (codes.length / phones.length) + book]);

export function tally<T>(items: readonly T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

const sumOf = <T>(items: Iterable<T>, value: (item: T) => number): number =>
  [...items].reduce((sum, item) => sum + value(item), 0);

/** The steps that have a phone: those phones, and their codes in one codebook. */
export function labelledSteps(windows: readonly Aligned[], book = 0): { phones: string[]; codes: number[] } {
  return {
    phones: windows.flatMap(({ phones }) => phones.filter((phone) => phone !== undefined)),
    codes: windows.flatMap((window) =>
      codesOfBook(window, book).filter((_, step) => window.phones[step] !== undefined),
    ),
  };
}

/** The phone that each code stands for most often, and how many times it does. */
export function phoneOfEachCode({
  phones,
  codes,
}: ReturnType<typeof labelledSteps>): Map<number, { phone: string; count: number }> {
  const best = new Map<number, { phone: string; count: number }>();
  const pairs = tally(codes.map((code, i) => `${code} ${phones[i]}`));
  for (const [i, code] of codes.entries()) {
    const count = pairs.get(`${code} ${phones[i]}`) ?? 0;
    if (count > (best.get(code)?.count ?? 0)) best.set(code, { phone: phones[i], count });
  }
  return best;
}

function scoreAlignment(windows: readonly Aligned[], books: number): AlignmentScores | undefined {
  const { phones, codes } = labelledSteps(windows);
  if (phones.length === 0) return undefined;
  const order = randomKey(0).random().permutation(codes.length);
  const distinct = windows.map((window) => new Set(labelledSteps([window]).phones).size).filter((count) => count > 0);
  const nmiOf = (book: number): number => clusterAgreement(phones, labelledSteps(windows, book).codes).nmi;
  return {
    ...clusterAgreement(phones, codes),
    shuffledNmi: clusterAgreement(
      phones,
      codes.map((_, i) => codes[order[i]]),
    ).nmi,
    purity: sumOf(phoneOfEachCode({ phones, codes }).values(), ({ count }) => count) / phones.length,
    commonestPhone: Math.max(...tally(phones).values()) / phones.length,
    phonesPerWindow: sumOf(distinct, Number) / distinct.length,
    nmiByCodebook: books > 1 ? Array.from({ length: books }, (_, book) => nmiOf(book)) : undefined,
  };
}

type Sums = Record<"values" | "error" | "meanError" | "samples" | "bits" | "pairBits", number>;

function sumsOf({ target, decoded, classes, bits }: Observation, { meanFrame, pairBits }: Baselines): Sums {
  const sums = { values: target.length, error: 0, meanError: 0, samples: 0, bits: 0, pairBits: 0 };
  for (let i = 0; i < target.length; i++) {
    sums.error += (decoded[i] - target[i]) ** 2;
    sums.meanError += (meanFrame[i % meanFrame.length] - target[i]) ** 2;
  }
  // A window's first sample has none before it, so neither side is scored on it.
  for (let i = 1; classes && bits && pairBits && i < classes.length; i++) {
    sums.samples++;
    sums.bits += bits[i];
    sums.pairBits += pairBits[classes[i - 1] * MU_LAW_CLASSES + classes[i]];
  }
  return sums;
}

export async function scoreWindows(
  observer: Observer,
  windows: readonly SoundWindow[],
  baselines: Baselines,
  task?: TaskOptions,
): Promise<{ scores: SpeechScores; aligned: Aligned[] }> {
  const aligned = await observer.observe(
    windows,
    (seen) => ({ phones: seen.phones, codes: seen.codes, speaker: seen.speaker, ...sumsOf(seen, baselines) }),
    task,
  );
  const total = (name: keyof Sums): number => sumOf(aligned, (window) => window[name]);
  const perSample = (name: keyof Sums): number | undefined => baselines.pairBits && total(name) / total("samples");
  const codes = aligned.flatMap((window) => codesOfBook(window, 0));
  const uses = tally(codes);
  const scores = {
    featureError: total("error") / total("values"),
    meanFrameError: total("meanError") / total("values"),
    errorRatio: total("error") / total("meanError"),
    bitsPerSample: perSample("bits"),
    previousSampleBits: perSample("pairBits"),
    codesUsed: uses.size,
    perplexity: Math.exp(-sumOf(uses.values(), (count) => (count / codes.length) * Math.log(count / codes.length))),
    alignment: scoreAlignment(aligned, aligned[0].codes.length / aligned[0].phones.length),
  };
  return { scores, aligned };
}
