import { InputError, parseSettings } from "@reverie/base";
import { type Tensor, tensor } from "@reverie/tensor";
import type { Plot } from "@reverie/train";
import { z } from "zod";
import { evenlySpaced } from "./sample.js";
import type { Vae } from "./vae.js";

/** A map reaches this many deviations from the middle. */
const REACH = 2;
const MapOptions = z.object({ side: z.int().min(2).max(64).default(12) });

export interface LabelledImages {
  /** [B, 3, 1, H, W] */
  readonly video: Tensor;
  /** int32 [B] */
  readonly labels?: Tensor;
}

interface Axis {
  readonly index: number;
  readonly mean: number;
  readonly deviation: number;
}

/** Where some images lie in the latent space. */
export interface LatentSpace {
  /** Their means, by class, along the two axes on which they differ most. `drawPlot` makes it SVG. */
  readonly plot: Plot;
  /** Decodes an even grid over the plot, in rows from its top left: [side², 3, 1, H, W]. */
  map(options?: z.input<typeof MapOptions>): Promise<Tensor>;
}

function axisOf(rows: readonly Float32Array[], index: number): Axis {
  const mean = rows.reduce((sum, row) => sum + row[index], 0) / rows.length;
  const variance = rows.reduce((sum, row) => sum + (row[index] - mean) ** 2, 0) / rows.length;
  return { index, mean, deviation: Math.sqrt(variance) };
}

function requirePoint({ shape: [, width, ...grid] }: Tensor): void {
  if (width >= 2 && grid.every((length) => length === 1)) return;
  const cause = `a plot needs one latent of 2 or more numbers for each image, but got ${grid.join("×")} of ${width}`;
  throw new InputError(`${cause}; use a model with a vector latent, such as the preset tiny-2d`);
}

export async function latentSpace(
  vae: Vae,
  batches: Iterable<LabelledImages> | AsyncIterable<LabelledImages>,
  classes: readonly string[] = [],
): Promise<LatentSpace> {
  const width = vae.spec.latentWidth;
  const rows: Float32Array[] = [];
  const names: string[] = [];
  for await (const { video, labels } of batches) {
    const latents = await vae.encodeLatents(video);
    requirePoint(latents);
    const [values, numbers] = [await latents.floats(), await labels?.ints()];
    for (let b = 0; b < video.shape[0]; b++) {
      rows.push(values.subarray(b * width, (b + 1) * width));
      names.push((numbers && classes[numbers[b]]) ?? "images");
    }
  }
  if (rows.length === 0) throw new InputError("there are no images to plot; give at least one");

  const axes = Array.from({ length: width }, (_, index) => axisOf(rows, index));
  const widest = axes.toSorted((a, b) => b.deviation - a.deviation).slice(0, 2);
  const [x, y] = axes.filter((axis) => widest.includes(axis));
  const series = [...new Set(names)].sort().map((name) => ({
    name,
    style: "dots" as const,
    points: rows.filter((_, i) => names[i] === name).map((row) => [row[x.index], row[y.index]] as const),
  }));
  return {
    plot: { title: `Latent space: z${y.index} against z${x.index}`, xLabel: `z${x.index}`, log: false, series },
    map(options = {}) {
      const steps = evenlySpaced(-REACH, REACH, parseSettings(MapOptions, options, "").side);
      const at = (right: number, up: number): number[] =>
        axes.map((axis) => axis.mean + axis.deviation * (axis === x ? right : axis === y ? up : 0));
      const latents = steps.flatMap((down) => steps.flatMap((right) => at(right, -down)));
      return vae.decodeLatents(tensor(latents, [steps.length ** 2, width, 1, 1, 1]));
    },
  };
}
