import { InputError, isLeader } from "@reverie/base";
import type { DataOptions } from "@reverie/tokenize";
import type { FlowSettings, SegmentSettings, TASKS } from "../options.js";
import { PUBLISHED_THRESHOLD } from "../prompts/flow-recipes.js";
import type { Zwm } from "../zwm.js";
import { DepthRow, depthBenchmark, gradeDepth } from "./benchmarks/depth.js";
import { FlowRow, flowBenchmark, gradeFlow } from "./benchmarks/flow.js";
import { readFlowResults, writeFlowResults } from "./benchmarks/flow-results.js";
import { type Header, readJournals, requireSameRun, resultsFolder } from "./benchmarks/journal.js";
import { gradePhysics, PhysicsRow, type PhysicsSettings, physicsBenchmark } from "./benchmarks/physics.js";
import { readPhysicsSet } from "./benchmarks/physics-files.js";
import { type PlanOptions, readDepthPlan, readFlowPlan } from "./benchmarks/plan.js";
import { rowsOf, runBenchmark, type ShardOptions } from "./benchmarks/run.js";
import { type DenseFlow, gradeSegments, SegmentRow, segmentBenchmark } from "./benchmarks/segments.js";
import { readSpelkeBench } from "./benchmarks/spelke.js";
import { isPickle, readTapVid } from "./benchmarks/tapvid.js";
import { WORLD, type WorldOptions, worldDepth, worldFlow, worldPhysics, worldSegments } from "./benchmarks/world.js";
import type { LoadModel } from "./commands/input.js";
import { factualScorer } from "./factual.js";
import { openPairs } from "./pairs.js";

export interface EvaluateOptions
  extends DataOptions,
    ShardOptions,
    WorldOptions,
    PlanOptions,
    FlowSettings,
    Omit<SegmentSettings, "recipe">,
    DenseFlow,
    PhysicsSettings {
  /** Default "factual". */
  readonly task?: (typeof TASKS)[number];
  /** Footage for "factual". For the others, a benchmark's files or `synth:layers`. */
  readonly data: string;
}

/** Says how much of a benchmark its scores stand for. */
function coverage({ task, total, subset }: Pick<Header, "task" | "total" | "subset">, graded: number): object {
  const part = graded < total ? `graded on the ${graded} of ${total} cases that have been run` : undefined;
  const some = subset ? "a subset of the benchmark" : undefined;
  return { task, graded, total, partial: [some, part].filter(Boolean).join("; ") || undefined };
}

const isWhole = ({ total, subset }: Header, rows: readonly unknown[]): boolean => !subset && rows.length === total;

async function evaluateFactual(model: Zwm, options: EvaluateOptions): Promise<object> {
  const { data, gap, split = "test", out, shard } = options;
  if (out ?? shard)
    throw new InputError("--out and --shard are for the benchmarks; leave them out, or choose a --task");
  const dataset = await openPairs(model, data, { ...options, window: Math.max(gap ?? 0, model.config.gap[1]) + 1 });
  const scorer = factualScorer(model);
  try {
    return { task: "factual", ...(await scorer.score(dataset, options)), split, preprocessing: dataset.preprocessing };
  } finally {
    await scorer.dispose();
    await dataset.dispose();
  }
}

/** Scores one ability beside a trivial baseline, with the settings that gave the scores. */
export async function evaluateZwm(model: Zwm | LoadModel, options: EvaluateOptions): Promise<object> {
  const { task = "factual", data, limit, out } = options;
  const load = typeof model === "function" ? model : async () => model;
  if (task === "factual") return evaluateFactual(await load(), options);
  const inWorld = data.startsWith("synth:");
  if (inWorld && data !== WORLD) throw new InputError(`${data}: has no labels for ${task}; use ${WORLD}`);
  const kind = { task, subset: !inWorld && limit !== undefined };
  const report = (header: Header, rows: readonly unknown[], scores: object): object => ({
    ...coverage(header, rows.length),
    ...scores,
    settings: header.settings,
  });

  switch (task) {
    case "flow": {
      const read = isPickle(data) ? readTapVid : readFlowPlan;
      const benchmark = flowBenchmark(inWorld ? worldFlow(options) : await read(data, options), options);
      const { header, rows, own, range } = await runBenchmark(load, benchmark, { ...kind, Row: FlowRow }, options);
      if (out && isLeader()) await writeFlowResults(resultsFolder(out), range, own);
      return report(header, rows, gradeFlow(rows, { whole: isWhole(header, rows) }));
    }
    case "depth": {
      const benchmark = depthBenchmark(inWorld ? worldDepth(options) : await readDepthPlan(data, options), options);
      const { header, rows } = await runBenchmark(load, benchmark, { ...kind, Row: DepthRow }, options);
      return report(header, rows, gradeDepth(rows));
    }
    case "segments": {
      const benchmark = segmentBenchmark(
        inWorld ? worldSegments(options) : await readSpelkeBench(data, limit),
        options,
      );
      const { header, rows } = await runBenchmark(load, benchmark, { ...kind, Row: SegmentRow }, options);
      return report(header, rows, gradeSegments(rows));
    }
    case "physics": {
      const benchmark = physicsBenchmark(inWorld ? worldPhysics(options) : await readPhysicsSet(data, limit), options);
      const { header, rows } = await runBenchmark(load, benchmark, { ...kind, Row: PhysicsRow }, options);
      return report(header, rows, gradePhysics(rows));
    }
  }
}

export interface GradeOptions {
  /** For flow: judge occlusion anew, by this threshold. */
  readonly threshold?: number;
  /** For the original's files, which do not say: they hold the whole benchmark. */
  readonly whole?: boolean;
}

async function gradeOriginal(folders: readonly string[], options: GradeOptions): Promise<object> {
  const { whole = false, threshold = PUBLISHED_THRESHOLD } = options;
  const found = await Promise.all(folders.map((folder) => readFlowResults(resultsFolder(folder))));
  const rows = [...new Map(found.flat().map((row) => [row.id, row])).values()];
  if (rows.length === 0)
    throw new InputError(`${folders.join(", ")}: no results here; name the --out of an evaluation`);
  const header = { task: "flow", total: rows.length, subset: !whole } as const;
  return { ...coverage(header, rows.length), ...gradeFlow(rows, { whole, threshold }) };
}

/** Grades the results in some folders together, without the model or the data. The original's flow results will do. */
export async function gradeResults(folders: readonly string[], options: GradeOptions = {}): Promise<object> {
  const journals = (await Promise.all(folders.map(readJournals))).flat().filter(({ rows }) => rows.length > 0);
  if (journals.length === 0) return gradeOriginal(folders, options);
  const [{ header }] = journals;
  requireSameRun(journals, header);
  const graded = <Row>(found: ReadonlyMap<string, Row>, grade: (rows: Row[]) => object): object => ({
    ...coverage(header, found.size),
    ...grade([...found.values()]),
    settings: header.settings,
  });
  switch (header.task) {
    case "flow":
      return graded(rowsOf(journals, FlowRow), (rows) => gradeFlow(rows, { ...options, whole: isWhole(header, rows) }));
    case "depth":
      return graded(rowsOf(journals, DepthRow), gradeDepth);
    case "segments":
      return graded(rowsOf(journals, SegmentRow), gradeSegments);
    case "physics":
      return graded(rowsOf(journals, PhysicsRow), gradePhysics);
  }
}
