import { join } from "node:path";
import { mean } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { clipsToTensor, encodePng, type Frame, type Point, resizeFrame } from "@reverie/media";
import { openPerceptual } from "@reverie/metrics";
import { compile, type Tensor } from "@reverie/tensor";
import { z } from "zod";
import { fromPatches, toPatches } from "../../pixels.js";
import { PHYSICS_SEEDS, physics } from "../../prompts/physics.js";
import { picture } from "../../prompts/predict.js";
import type { Mask } from "../../prompts/regions.js";
import { type Benchmark, byGroup } from "./benchmark.js";

/** A square frame, and where its objects are. */
export interface Moment {
  readonly frame: Frame;
  readonly mask: Mask;
}

export interface PhysicsItem {
  readonly id: string;
  readonly group: string;
  /** Where the later frame is revealed. */
  readonly point: Point;
  read(): Promise<{ before: Moment; after: Moment }>;
}

type PhysicsCase = PhysicsItem & { readonly seed: number };

export const PhysicsRow = z.object({
  id: z.string(),
  group: z.string(),
  right: z.boolean(),
  /** The same for the earlier frame with the revealed patches pasted in. */
  copyRight: z.boolean(),
  perceptual: z.object({ name: z.string(), right: z.boolean() }).optional(),
});
export type PhysicsRow = z.output<typeof PhysicsRow>;

function maskedError(guess: Frame, { frame, mask }: Moment): number {
  let [sum, pixels] = [0, 0];
  for (let at = 0; at < mask.data.length; at++) {
    if (!mask.data[at]) continue;
    for (let i = 3 * at; i < 3 * at + 3; i++) sum += ((guess.data[i] - frame.data[i]) / 255) ** 2;
    pixels++;
  }
  return sum / pixels;
}

export interface PhysicsSettings {
  /** Weights of LPIPS or a ResNet, to judge by as well. */
  readonly perceptual?: readonly string[];
  /** Side of a revealed box, in patches. */
  readonly box?: number;
}

async function openJudge(sources: readonly string[]) {
  const network = await openPerceptual(sources);
  const distance = compile((a: Tensor, b: Tensor) => network.distance(a, b));
  const images = (frames: Frame[]): Tensor =>
    clipsToTensor(frames.map((frame) => [frame])).rearrange("b c 1 h w -> b c h w");
  return {
    async verdict(guess: Frame, before: Frame, after: Frame): Promise<PhysicsRow["perceptual"]> {
      const [toBefore, toAfter] = await (await distance(images([guess, guess]), images([before, after]))).floats();
      return { name: network.name, right: toAfter < toBefore };
    },
    dispose: distance.dispose,
  };
}

/** A prediction is right if it is nearer to the later frame than to the earlier one. */
export function physicsBenchmark(
  items: readonly PhysicsItem[],
  { perceptual, box }: PhysicsSettings,
): Benchmark<PhysicsCase, PhysicsRow> {
  const withSeeds = (item: PhysicsItem): PhysicsCase[] =>
    Array.from({ length: PHYSICS_SEEDS }, (_, seed) => ({ ...item, seed, id: `${item.id}_seed0${seed}` }));
  return {
    cases: items.flatMap(withSeeds),
    settings: { perceptual, box },
    async *run(model, chosen, { signal, out }) {
      const judge = perceptual?.length ? await openJudge(perceptual) : undefined;
      try {
        for (const { id, group, point, seed, read } of chosen) {
          const { before, after } = await read();
          const { prediction } = await physics(model, before.frame, after.frame, point, { seed, box, signal });
          const still = fromPatches(toPatches(prediction.prompt.first, model.config), model.config);
          const filled = [picture(prediction), picture({ ...prediction, values: still })];
          if (out) await writeContents(join(out, "pred", `${id}.png`), await encodePng(filled[0]));
          const guesses = filled.map((frame) => resizeFrame(frame, after.frame, "bilinear"));
          const [right, copyRight] = guesses.map((guess) => maskedError(guess, after) < maskedError(guess, before));
          yield {
            id,
            group,
            right,
            copyRight,
            perceptual: await judge?.verdict(guesses[0], before.frame, after.frame),
          };
        }
      } finally {
        await judge?.dispose();
      }
    },
  };
}

/** In percent. */
export function gradePhysics(rows: readonly PhysicsRow[]): object {
  const name = rows[0].perceptual?.name;
  const score = (members: readonly PhysicsRow[]): object => {
    const percent = (isRight: (row: PhysicsRow) => unknown): number =>
      100 * mean(members.map((row) => Number(isRight(row))));
    const perceived = name && { [name]: percent((row) => row.perceptual?.right) };
    return {
      trials: members.length,
      mse: percent((row) => row.right),
      ...perceived,
      copyMse: percent((row) => row.copyRight),
    };
  };
  return { percentRight: byGroup(rows, score) };
}
