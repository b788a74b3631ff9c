import type { Dataset } from "@reverie/datasets";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media";
import type { PriorTrainOptions } from "@reverie/priors/node";
import {
  type FlowDigest,
  type FlowRecipeOptions,
  FlowRun,
  flowRecipe,
  framesAfter,
  previewFrames,
  previewOpenings,
  trainFlowModel,
} from "@reverie/river/node/parts";
import { type Key, type Random, randomKey } from "@reverie/tensor";
import type { Preview, Recipe, TrainResult } from "@reverie/train";
import { z } from "zod";
import { YodaConfig } from "../config.js";
import { yodaPreset } from "../import.js";
import { controlledConditions, type YodaBatch } from "../loss.js";
import { controlOf, flowSampler, type Move, speedOf, thinned } from "../moves.js";
import { Yoda } from "../yoda.js";
import { trueMoves, withArrows } from "./drags.js";

/** A cached frame keeps this many independent samples of its flow, which is far less than the flow itself. */
const SAMPLES_KEPT = 16;
const MOVE_FIELDS = 4;
const DRAG_FRAMES = 8;

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const YodaPreset = YodaConfig.extend(FlowRun.shape).extend({
  flowModel: z.string().optional().describe("RAFT's weights or an .onnx network, for footage without flows"),
});

function sparseSamples(count: number, width: number): FlowDigest {
  return {
    id: `${SAMPLES_KEPT} samples of ${count} moves`,
    of(flow, isKept) {
      const samples = isKept ? SAMPLES_KEPT : 1;
      // Seeded by the flow itself, so that a cache is the same in whatever order it is filled.
      let seed = 0;
      for (let i = 0; i < flow.length; i++) seed += flow[i];
      const [random, draw] = [randomKey(seed).random(), flowSampler(flow, width)];
      const digest = new Float32Array(samples * count * MOVE_FIELDS);
      for (let sample = 0; sample < samples; sample++) {
        for (const [i, { x, y, dx, dy }] of draw(count, random).entries()) {
          digest.set([x, y, dx, dy], (sample * count + i) * MOVE_FIELDS);
        }
      }
      return digest;
    },
  };
}

function oneSample(digest: Float32Array, length: number, random: Random): Move[] {
  const index = random.integer(digest.length / length / MOVE_FIELDS);
  return Array.from({ length }, (_, i) => {
    const [x, y, dx, dy] = digest.subarray((index * length + i) * MOVE_FIELDS);
    return { x, y, dx, dy };
  });
}

async function drags(
  model: Yoda,
  firsts: Frame[],
  moves: Move[],
  task: { key: Key; signal?: AbortSignal },
): Promise<Preview[]> {
  const frames = Math.min(DRAG_FRAMES, previewFrames(model));
  const clips: Frame[][] = [];
  for (const sign of [1, -1]) {
    for (const [b, first] of firsts.entries()) {
      const drag = [{ ...moves[b], dx: sign * moves[b].dx, dy: sign * moves[b].dy }];
      const [made] = await framesAfter(model.rollout(clipsToTensor([[first]]), { ...task, frames, moves: drag }));
      clips.push(withArrows([first, ...made], drag));
    }
  }
  const title = "Held-out frames, dragged as they really move (above) and the other way (below)";
  return [{ title, video: clips, columns: firsts.length, fps: model.input.fps }];
}

/** Trains on footage with flows. Latents and samples of the flow are computed once and cached. */
export async function yodaRecipe(
  model: Yoda,
  dataset: Dataset,
  options: FlowRecipeOptions = {},
): Promise<Recipe<YodaBatch>> {
  const { size } = model.input;
  const { video, flows } = await previewOpenings(model, dataset, { frames: 2, flows: true });
  const firsts = (await tensorToClips(video)).map(([first]) => first);
  const moves = flows ? await trueMoves(flows, randomKey(0)) : [];
  model.openings = clipsToTensor(firsts.map((first) => [first]));
  model.largestMove = Math.max(...moves.map(speedOf));
  return flowRecipe<YodaBatch>(
    model,
    dataset,
    {
      title: "YODA",
      digest: sparseSamples(model.config.samples, size.width),
      complete({ motions, ...batch }, key) {
        const random = key.random();
        const samples = motions.map((digest) => {
          const moves = oneSample(digest, model.config.samples, random);
          return random.uniform() < model.config.thinning ? thinned(moves, size) : moves;
        });
        return { ...batch, control: controlOf(samples, size) };
      },
      conditions: (batch, key, mode) => controlledConditions(model, batch, key, mode),
      preview: ({ key, signal }) => drags(model, firsts, moves, { key, signal }),
    },
    options,
  );
}

/** Trains YODA on footage, into the run folder `out`. Flows that the footage lacks are computed first. */
export function trainYoda(options: PriorTrainOptions<Yoda>): Promise<TrainResult & { readonly model: Yoda }> {
  const inherited = options.init?.flowModel;
  return trainFlowModel<Yoda, z.output<typeof YodaPreset>, YodaBatch>(
    {
      title: "YODA",
      presets: new URL("../../presets/", import.meta.url),
      schema: YodaPreset,
      translate: yodaPreset,
      flows: ({ flowModel = inherited, flowScale }) =>
        flowModel === undefined || { model: flowModel, scale: flowScale },
      create: ({ flowModel, ...settings }, parts, key) =>
        Object.assign(new Yoda(settings, parts, key), { flowModel: inherited }),
      recipe: yodaRecipe,
    },
    options,
  );
}
