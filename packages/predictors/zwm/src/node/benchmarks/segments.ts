import { join } from "node:path";
import { mean, parseSettings } from "@reverie/base";
import { writeAtomically } from "@reverie/base/node";
import { createHdf5 } from "@reverie/datasets/hdf5";
import { type FlowEstimator, openFlowEstimator } from "@reverie/flow";
import type { Frame, Point, Size } from "@reverie/media";
import { bestAssignment } from "@reverie/metrics";
import { z } from "zod";
import { SegmentSettings } from "../../options.js";
import type { Mask } from "../../prompts/regions.js";
import { segment } from "../../prompts/segment.js";
import { type Benchmark, byGroup } from "./benchmark.js";

const THRESHOLDS = [50, 55, 60, 65, 70, 75, 80, 85, 90].map((percent) => percent / 100);
/** The baseline's radius, as a share of the side. It is about that of the objects in `layers`. */
const DISC = 0.1;

export interface SegmentCase {
  readonly id: string;
  readonly group: string;
  /** An image, its true segments, and a point in each. */
  read(): Promise<{ frame: Frame; masks: readonly Mask[]; probes: readonly Point[] }>;
}

const Scores = z.object({ AP: z.number(), AR: z.number(), IoU: z.number() });
export const SegmentRow = Scores.extend({ id: z.string(), group: z.string(), discIoU: z.number() });
export type SegmentRow = z.output<typeof SegmentRow>;

function overlap(a: Mask, b: Mask): number {
  let [both, either] = [0, 0];
  for (let at = 0; at < a.data.length; at++) {
    both += a.data[at] & b.data[at];
    either += a.data[at] | b.data[at];
  }
  return both / Math.max(1, either);
}

/** SpelkeBench's scores of one image. With one prediction for each true mask, AP equals AR. */
export function scoreSegments(truths: readonly Mask[], predictions: readonly Mask[]): z.output<typeof Scores> {
  const indices = [...Array(Math.max(truths.length, predictions.length)).keys()];
  const overlaps = indices.map((t) =>
    indices.map((p) => (truths[t] && predictions[p] ? overlap(truths[t], predictions[p]) : 0)),
  );
  const assigned = bestAssignment(overlaps).map((p, t) => overlaps[t][p]);
  const hits = mean(THRESHOLDS.map((least) => assigned.filter((value) => value >= least).length));
  const IoU = mean(truths.map((_, t) => Math.max(...overlaps[t])));
  return { AP: hits / predictions.length, AR: hits / truths.length, IoU };
}

function disc({ x, y }: Point, { width, height }: Size): Mask {
  const inside = (at: number): boolean => Math.hypot((at % width) - x, Math.floor(at / width) - y) <= DISC * width;
  return { width, height, data: new Uint8Array(width * height).map((_, at) => Number(inside(at))) };
}

function writeSegments(path: string, frame: Frame, groups: Readonly<Record<string, readonly Mask[]>>): Promise<void> {
  const { width, height } = frame;
  return writeAtomically(path, (temporary) =>
    createHdf5(temporary, async (file) => {
      const put = (name: string, data: Uint8Array, shape: number[]): unknown =>
        file.create_dataset({ name, data, shape, dtype: "<B", chunks: shape, compression: "gzip" });
      put("image", frame.data, [height, width, 3]);
      for (const [name, masks] of Object.entries(groups)) {
        put(name, new Uint8Array(Buffer.concat(masks.map(({ data }) => data))), [masks.length, height, width]);
      }
    }),
  );
}

export interface DenseFlow {
  /** An ONNX file of a dense flow network, to compare predictions by. */
  readonly flowModel?: string;
}

export async function openDenseFlow({ flowModel }: DenseFlow): Promise<FlowEstimator | undefined> {
  return flowModel === undefined ? undefined : openFlowEstimator({ model: flowModel });
}

export function segmentBenchmark(
  cases: readonly SegmentCase[],
  options: Omit<SegmentSettings, "recipe"> & DenseFlow,
): Benchmark<SegmentCase, SegmentRow> {
  const settings = parseSettings(SegmentSettings, options, "the segments' settings");
  return {
    cases,
    settings: { ...settings, flowModel: options.flowModel },
    async *run(model, chosen, { signal, out }) {
      const dense = await openDenseFlow(options);
      try {
        for (const { id, group, read } of chosen) {
          const { frame, masks, probes } = await read();
          const found: Mask[] = [];
          for (const probe of probes)
            found.push(await segment(model, frame, probe, { ...settings, signal, estimate: dense?.estimate }));
          if (out) await writeSegments(join(out, `${id}.h5`), frame, { segment_gt: masks, segment_pred: found });
          const discs = probes.map((probe) => disc(probe, frame));
          yield { id, group, ...scoreSegments(masks, found), discIoU: scoreSegments(masks, discs).IoU };
        }
      } finally {
        await dense?.dispose();
      }
    },
  };
}

export function gradeSegments(rows: readonly SegmentRow[]): object {
  const score = (members: readonly SegmentRow[]): object => {
    const over = (name: "AP" | "AR" | "IoU" | "discIoU"): number => mean(members.map((row) => row[name]));
    return { images: members.length, AP: over("AP"), AR: over("AR"), IoU: over("IoU"), discIoU: over("discIoU") };
  };
  return { segments: byGroup(rows, score) };
}
