import { mean, quantile } from "@reverie/base";
import { randomKey } from "@reverie/tensor";
import { z } from "zod";
import type { FlowSettings } from "../../options.js";
import { flowRecipe } from "../../prompts/flow-recipes.js";
import { type Benchmark, byGroup } from "./benchmark.js";
import { answerPoints, distance, inPixels, type Question } from "./points.js";

const RESAMPLES = 10_000;

/** Two points of a view. */
export interface DepthCase {
  readonly id: string;
  readonly group: string;
  readonly questions: readonly Question[];
  readonly depths: readonly number[];
}

const Two = z.array(z.number()).length(2).readonly();
export const DepthRow = z.object({ id: z.string(), group: z.string(), depths: Two, disparities: Two });
export type DepthRow = z.output<typeof DepthRow>;

export function depthBenchmark(cases: readonly DepthCase[], settings: FlowSettings): Benchmark<DepthCase, DepthRow> {
  return {
    cases,
    settings: flowRecipe(settings),
    async *run(model, chosen, { signal }) {
      for (const { id, group, questions, depths } of chosen) {
        const disparities: number[] = [];
        for await (const answer of answerPoints(model, questions, { ...settings, signal })) {
          disparities.push(distance(answer, inPixels(questions[disparities.length].query, answer.size)));
        }
        yield { id, group, depths, disparities };
      }
    },
  };
}

/** How near the second depth comes to what the first and the two disparities make it: 1 if exactly. */
function ratioScore({ depths: [first, second], disparities }: DepthRow): number {
  if (second === 0 || disparities.includes(0)) return 0;
  const implied = (first * disparities[0]) / disparities[1];
  return Math.min(implied, second) / Math.max(implied, second);
}

function bootstrapMeans(values: readonly number[]): number[] {
  const random = randomKey(0).fold("bootstrap").random();
  return Array.from({ length: RESAMPLES }, () => mean(values.map(() => values[random.integer(values.length)])));
}

/** Accuracies are in percent, with a 95% interval. */
export function gradeDepth(rows: readonly DepthRow[]): object {
  const score = (members: readonly DepthRow[]): object => {
    const firstIsNearer = members.map(({ depths }) => depths[0] < depths[1]);
    const right = members.map(({ disparities }, i) => Number(firstIsNearer[i] === disparities[0] > disparities[1]));
    const [share, means, first] = [mean(right), bootstrapMeans(right), mean(firstIsNearer.map(Number))];
    return {
      pairs: members.length,
      accuracy: 100 * share,
      low: 100 * quantile(means, 0.025),
      high: 100 * quantile(means, 0.975),
      standardError: 100 * Math.sqrt((share * (1 - share)) / members.length),
      ratioScore: mean(members.map(ratioScore)),
      constantAnswer: 100 * Math.max(first, 1 - first),
    };
  };
  return { nearerPoint: byGroup(rows, score) };
}
