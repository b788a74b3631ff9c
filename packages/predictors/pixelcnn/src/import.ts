import { InputError } from "@reverie/base";
import type { WeightSource } from "@reverie/checkpoint";
import { requireCodes, type Tokenizer } from "@reverie/contracts";
import type { PriorParts } from "@reverie/priors";
import type { PixelCnnSettings } from "./config.js";

/** An original's checkpoint, in the terms of a model folder. */
export interface Imported extends WeightSource {
  readonly settings: PixelCnnSettings;
  readonly parts: PriorParts;
}

const EMBEDDING = "embedding.weight";

/** Whether a checkpoint is the PixelCNN of Laskin's vqvae. */
export function detectPixelCnn({ weights }: WeightSource): boolean {
  return [EMBEDDING, "layers.0.vert_stack.weight", "layers.0.horiz_stack.weight"].every((name) => weights.has(name));
}

/** The checkpoint is bare weights, so every size comes from their shapes. Its classes are named by number. */
export function importPixelCnn(source: WeightSource, tokenizer?: Tokenizer): Imported {
  const { location, weights } = source;
  if (!detectPixelCnn(source))
    throw new InputError(`${location}: not a PixelCNN; name the file that its training wrote`);
  const shapeOf = (name: string): readonly number[] => weights.get(name)?.shape ?? [];
  const [size, width] = shapeOf(EMBEDDING);
  if (tokenizer) requireCodes(tokenizer, { by: location, codebooks: [size], window: 1 });
  const classes = Array.from({ length: shapeOf("layers.0.class_cond_embedding.weight")[0] ?? 0 }, (_, i) => String(i));
  // The original ties its width to the area of its square grid.
  const side = Math.round(Math.sqrt(width));
  return {
    location,
    weights: new Map(
      [...weights].map(([name, array]) => [name === EMBEDDING ? "embedding.tables.0.weight" : name, array]),
    ),
    settings: {
      width,
      layers: [...weights.keys()].filter((name) => name.endsWith(".vert_stack.weight")).length,
      firstKernel: shapeOf("layers.0.vert_stack.weight")[3],
      kernel: shapeOf("layers.1.vert_stack.weight")[3],
      headWidth: shapeOf("output_conv.0.weight")[0],
      classCond: classes.length > 0,
      // The original trains on this class alone.
      defaultClass: classes[0],
    },
    parts: { tokenizer, data: { classes, codes: { height: side, width: side, codebooks: [size] } } },
  };
}
