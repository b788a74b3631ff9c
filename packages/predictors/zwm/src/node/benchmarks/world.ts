// The benchmarks' cases, from fresh clips of the `layers` world and its exact labels.

import { renderClip, type Split, type WorldLabels, worldKey } from "@reverie/datasets";
import type { Frame, Point } from "@reverie/media";
import type { Random } from "@reverie/tensor";
import { isInside } from "../../prompts/frames.js";
import type { Mask } from "../../prompts/regions.js";
import type { DepthCase } from "./depth.js";
import type { FlowCase } from "./flow.js";
import type { PhysicsItem } from "./physics.js";
import type { FramesSource } from "./points.js";
import type { SegmentCase } from "./segments.js";
import { probeOf } from "./spelke.js";

export const WORLD = "synth:layers";
const SIDE = 64;
const SIZE = { width: SIDE, height: SIDE };
const AREA = SIDE ** 2;

export interface WorldOptions {
  /** Default "test". */
  readonly split?: Split;
  /** Clips. Default 100. */
  readonly limit?: number;
  /** Frames between the two of a pair. Default 3. */
  readonly gap?: number;
  /** For flow: points in each clip, half of them on objects. Default 8. */
  readonly points?: number;
}

const pointAt = (at: number): Point => ({ x: at % SIDE, y: Math.floor(at / SIDE) });
const asFractions = ({ x, y }: Point): Point => ({ x: x / SIDE, y: y / SIDE });

/** The first and last frame of a clip. Layer 0 is the backdrop, and n + 1 is object n. */
class Pair implements FramesSource {
  readonly name: string;
  readonly gap: number;
  readonly labels: WorldLabels;
  readonly frames: readonly [Frame, Frame];
  readonly random: Random;
  readonly #layers: readonly Uint8Array[];
  readonly #flow: Float32Array;

  constructor(index: number, { split = "test", gap = 3 }: WorldOptions) {
    const key = worldKey(0, split, index);
    const clip = renderClip("layers", key, { frames: gap + 1, size: SIDE, flows: true, masks: true });
    const { pixels, masks = new Uint8Array(), flows = new Float32Array() } = clip;
    const frameAt = (time: number): Frame => ({ ...SIZE, data: pixels.slice(3 * AREA * time, 3 * AREA * (time + 1)) });
    this.name = String(index).padStart(4, "0");
    this.gap = gap;
    this.labels = clip.labels;
    this.frames = [frameAt(0), frameAt(gap)];
    this.random = key.fold("questions").random();
    this.#layers = [0, gap].map((time) => masks.slice(AREA * time, AREA * (time + 1)));
    this.#flow = flows.slice(0, 2 * AREA);
  }

  async read(): Promise<readonly [Frame, Frame]> {
    return this.frames;
  }

  /** The objects' layers that show in both frames. */
  get objects(): number[] {
    return [...new Set(this.#layers[0])].filter((layer) => layer > 0 && this.#layers[1].includes(layer)).sort();
  }

  mask(layer: number, frame: 0 | 1): Mask {
    return { ...SIZE, data: this.#layers[frame].map((own) => Number(own === layer)) };
  }

  /** Where a pixel of the first frame goes. Every layer keeps its velocity. */
  follow(at: number): { target: Point; occluded: boolean } {
    const { x, y } = pointAt(at);
    const target = { x: x + this.gap * this.#flow[at], y: y + this.gap * this.#flow[AREA + at] };
    const end = { x: Math.round(target.x), y: Math.round(target.y) };
    return { target, occluded: !isInside(end, SIZE) || this.#layers[1][end.y * SIDE + end.x] !== this.#layers[0][at] };
  }

  /** A random pixel of the first frame, of those that pass a test. */
  draw(test: (layer: number, at: number) => boolean): number | undefined {
    const passed = [...this.#layers[0].keys()].filter((at) => test(this.#layers[0][at], at));
    return passed.at(this.random.integer(Math.max(1, passed.length)));
  }
}

function pairs(options: WorldOptions, keep: (pair: Pair) => boolean = () => true): Pair[] {
  const kept: Pair[] = [];
  for (let index = 0; kept.length < (options.limit ?? 100); index++) {
    const pair = new Pair(index, options);
    if (pair.objects.length > 0 && keep(pair)) kept.push(pair);
  }
  return kept;
}

export function worldFlow(options: WorldOptions): FlowCase[] {
  return pairs(options).flatMap((pair) =>
    Array.from({ length: options.points ?? 8 }, (_, track) => {
      const onObject = track % 2 === 0;
      const at = pair.draw((layer) => layer > 0 === onObject) ?? 0;
      const { target, occluded } = pair.follow(at);
      const id = `clip${pair.name}_0,clip${pair.name}_${pair.gap},${track}`;
      const group = onObject ? "objects" : "backdrop";
      return { id, group, frames: pair, query: asFractions(pointAt(at)), target: asFractions(target), occluded };
    }),
  );
}

/** Of each clip in which only the camera moves: a point on each of every two layers, both visible in both views. */
export function worldDepth(options: WorldOptions): DepthCase[] {
  return pairs(options, ({ labels }) => labels.cameraOnly === true).flatMap((pair) => {
    const depths = [pair.labels.backgroundDepth ?? 0, ...(pair.labels.depths ?? [])];
    const couples = depths.flatMap((_, near) => depths.slice(0, near).map((_, far) => [far, near]));
    return couples.flatMap((couple) => {
      const layers = pair.random.uniform() < 0.5 ? couple : couple.toReversed();
      const pixels = layers.flatMap(
        (wanted) => pair.draw((layer, at) => layer === wanted && !pair.follow(at).occluded) ?? [],
      );
      if (pixels.length < 2) return [];
      return {
        id: `clip${pair.name}_${layers.join("_")}`,
        group: layers.includes(0) ? "object and backdrop" : "two objects",
        questions: pixels.map((at) => ({ frames: pair, query: asFractions(pointAt(at)) })),
        depths: layers.map((layer) => depths[layer]),
      };
    });
  });
}

/** Each image twice: probed at its objects' middles, as in SpelkeBench, and at any pixel of each. */
export function worldSegments(options: WorldOptions): SegmentCase[] {
  return pairs(options).flatMap((pair) => {
    const masks = pair.objects.map((layer) => pair.mask(layer, 0));
    const anywhere = pair.objects.map((wanted) => pointAt(pair.draw((layer) => layer === wanted) ?? 0));
    return Object.entries({ middle: masks.map(probeOf), anywhere }).map(([group, probes]) => ({
      id: `${group}${pair.name}`,
      group,
      read: async () => ({ frame: pair.frames[0], masks, probes }),
    }));
  });
}

/** The later frame is revealed at one pixel of one object. The rest of that object should have come along. */
export function worldPhysics(options: WorldOptions): PhysicsItem[] {
  return pairs(options).map((pair) => {
    const layer = pair.objects[pair.random.integer(pair.objects.length)];
    const [before, after] = ([0, 1] as const).map((time) => ({
      frame: pair.frames[time],
      mask: pair.mask(layer, time),
    }));
    const pixels = [...after.mask.data.keys()].filter((at) => after.mask.data[at]);
    const point = pointAt(pixels[pair.random.integer(pixels.length)]);
    return { id: `cohesion_${pair.name}`, group: "cohesion", point, read: async () => ({ before, after }) };
  });
}
