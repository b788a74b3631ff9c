import type { Plot, Series } from "@reverie/train";
import type { SpeechEvaluation } from "../evaluate.js";
import { readCurves } from "./evaluation.js";
import { writePlots } from "./write.js";

/** One finished run of an experiment. */
export interface Outcome {
  readonly name: string;
  readonly experiment: string;
  readonly seed: number;
  readonly out: string;
  readonly step: number;
  /** Of its first codebook. */
  readonly size: number;
  readonly scores: SpeechEvaluation;
}

/** The few scores that a table has room for. */
export function rowOf({ name, step, scores }: Outcome): {
  readonly name: string;
  readonly [score: string]: string | number | undefined;
} {
  const { errorRatio, bitsPerSample, perplexity, alignment } = scores;
  const agreement = alignment && { ari: alignment.ari, ami: alignment.ami, nmi: alignment.nmi };
  return { name, step, errorRatio, perplexity, ...(bitsPerSample && { bitsPerSample }), ...agreement };
}

/** The runs' curves on shared axes, their scores by experiment with a dot for each seed, and by codebook size. */
export async function writeSweepPlots(folder: string, outcomes: readonly Outcome[]): Promise<string> {
  const figures: Record<string, Plot> = {};
  for (const { name, out } of outcomes) {
    for (const { series, ...plot } of await readCurves(out)) {
      figures[plot.title] = { ...plot, series: [...(figures[plot.title]?.series ?? []), { ...series[0], name }] };
    }
  }
  const scoresBy = (place: (outcome: Outcome) => number): Series[] =>
    ["errorRatio", "ari", "ami", "nmi"]
      .filter((score) => score in rowOf(outcomes[0]))
      .map((name) => ({
        name,
        style: "dots",
        points: outcomes.map((outcome) => [place(outcome), Number(rowOf(outcome)[name])]),
      }));
  const experiments = [...new Set(outcomes.map(({ experiment }) => experiment))];
  const sizes = [...new Set(outcomes.map(({ size }) => size))].sort((a, b) => a - b);
  figures["scores-by-experiment"] = {
    title: "Scores of each experiment, a dot for each seed",
    log: false,
    categories: experiments,
    series: scoresBy(({ experiment }) => experiments.indexOf(experiment)),
  };
  if (sizes.length > 1) {
    const series = scoresBy(({ size }) => sizes.indexOf(size));
    figures["scores-by-size"] = { title: "Scores by codebook size", log: false, categories: sizes.map(String), series };
  }
  const status = `${outcomes.length} run(s), scored on the val split of ${outcomes[0].scores.protocol.data}`;
  return writePlots(folder, figures, { title: "Speech VQ-VAE experiments", status, figures: {} });
}
