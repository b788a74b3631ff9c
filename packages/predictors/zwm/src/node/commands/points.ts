import { InputError } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { type Frame, frameGrid, type Point, writeVideo } from "@reverie/media";
import type { FlowSettings, SegmentSettings } from "../../options.js";
import { depth } from "../../prompts/depth.js";
import { flow } from "../../prompts/flow.js";
import { segment } from "../../prompts/segment.js";
import { type TrackOptions, track } from "../../prompts/track.js";
import { type DenseFlow, openDenseFlow } from "../benchmarks/segments.js";
import { asBlocks, drawMarks, greyPicture, highestOf } from "./drawing.js";
import {
  type InputOptions,
  intoCrop,
  type LoadModel,
  openInput,
  outOfCrop,
  type PairOptions,
  readFirst,
  readPairs,
  withGap,
} from "./input.js";

/** Frames that a tracked point's arrow reaches back. */
const TRAIL = 3;

interface PointsOptions {
  readonly points?: readonly Point[];
  /** Ask also about the centres of this many cells a side. */
  readonly grid?: number;
  readonly out?: string;
}

/** The points that were named, then those of the grid, in pixels of `frame`. */
function chosenPoints(frame: Frame, options: InputOptions & PointsOptions): Point[] {
  const { points = [], grid = 0 } = options;
  if (points.length + grid === 0) throw new InputError("no point is given; name one with --point x,y, or use --grid");
  const centre = (cell: number, length: number): number => Math.max(0, ((cell + 0.5) * length) / grid - 0.5);
  const cells = Array.from({ length: grid ** 2 }, (_, i) => ({
    x: centre(i % grid, frame.width),
    y: centre(Math.floor(i / grid), frame.height),
  }));
  return [...points.map((point) => intoCrop(point, frame, options)), ...cells];
}

export async function flowFiles(load: LoadModel, options: PairOptions & PointsOptions & FlowSettings): Promise<object> {
  const [[first, second]] = await readPairs(options);
  const starts = chosenPoints(first, options);
  const ends = await flow(await load(), first, second, starts, withGap(options));
  if (options.out) {
    const marks = ends.map((to, i) => ({ from: starts[i], to, occluded: to.occluded }));
    await writeVideo(options.out, frameGrid([drawMarks(first, marks), drawMarks(second, marks)], { columns: 2 }));
  }
  return { points: ends.map((point) => outOfCrop(point, options)), out: options.out };
}

/** The picture is the view beside its grid's disparities, with nearer cells lighter. */
export async function depthFiles(
  load: LoadModel,
  options: PairOptions & PointsOptions & FlowSettings,
): Promise<object> {
  const { out, grid, points: named = [] } = options;
  if (out && !grid) throw new InputError("--out: a picture of depth needs a grid of points; add --grid 16");
  const [[view, other]] = await readPairs(options);
  const asked = chosenPoints(view, options);
  const found = await depth(await load(), view, other, asked, withGap(options));
  if (out && grid) {
    const cells = {
      width: grid,
      height: grid,
      data: Float32Array.from(found.slice(named.length), (cell) => cell.disparity),
    };
    await writeVideo(out, frameGrid([view, greyPicture(asBlocks(cells, view), highestOf(cells))], { columns: 2 }));
  }
  const points = found.map((point) => outOfCrop(point, options));
  const { x, y } = points.reduce((a, b) => (b.disparity > a.disparity ? b : a));
  return { points, nearest: { x, y }, out };
}

/** Writes the video with its tracks drawn, and a CSV file with a line for each point in each frame. */
export async function trackFiles(
  load: LoadModel,
  options: InputOptions & PointsOptions & TrackOptions & { readonly csv?: string },
): Promise<object> {
  const { out, csv = out && `${out.replace(/(\.[a-z\d]+)?[\\/]*$/i, "")}.csv`, signal, onProgress } = options;
  if (!csv) throw new InputError("the tracks have nowhere to go; give --out, --csv or both");
  const starts = chosenPoints(await readFirst(options), options);
  // An interrupt ends the tracks early, and keeps them.
  const [input, model] = [await openInput({ ...options, signal: undefined }), await load()];
  const lines = ["frame,point,x,y,occluded"];
  const recent: (readonly Point[])[] = [];
  let frames = 0;
  async function* drawn(): AsyncGenerator<Frame> {
    for await (const { frame, points } of track(model, input.frames(), starts, {
      ...options,
      signal: undefined,
      onProgress: undefined,
    })) {
      for (const [i, point] of points.entries()) {
        const { x, y, occluded } = outOfCrop(point, options);
        lines.push([frames, i, x.toFixed(2), y.toFixed(2), Number(occluded)].join(","));
      }
      if (recent.push(points) > TRAIL + 1) recent.shift();
      frames++;
      onProgress?.({ task: "tracking", done: frames, total: Math.max(frames, input.length) });
      yield out
        ? drawMarks(
            frame,
            points.map((to, i) => ({ from: recent[0][i], to, occluded: to.occluded })),
          )
        : frame;
      if (signal?.aborted) return;
    }
  }
  if (out) await writeVideo(out, drawn(), { fps: input.fps });
  else for await (const _ of drawn());
  await writeContents(csv, `${lines.join("\n")}\n`);
  return { frames, points: starts.length, out, csv };
}

/** The mask is white on black, at the size of the input or of its crop. */
export async function segmentFile(
  load: LoadModel,
  options: InputOptions & SegmentSettings & DenseFlow & { readonly point: Point; readonly out: string },
): Promise<object> {
  const frame = await readFirst(options);
  const point = intoCrop(options.point, frame, options);
  const dense = await openDenseFlow(options);
  try {
    const mask = await segment(await load(), frame, point, { ...options, estimate: dense?.estimate });
    await writeVideo(options.out, greyPicture(mask, 1));
    return { out: options.out, width: mask.width, height: mask.height, pixels: mask.data.reduce((a, b) => a + b, 0) };
  } finally {
    await dense?.dispose();
  }
}
