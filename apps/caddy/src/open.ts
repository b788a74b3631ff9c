import { InputError, type TaskOptions } from "@reverie/base";
import { Caddy } from "@reverie/caddy";
import { type FootageOptions, parseFootage, sameSize } from "@reverie/media";
import { loadPredictor } from "@reverie/models";
import type { z } from "zod";

export type Given<Schema extends z.ZodObject> = z.output<Schema> & TaskOptions;

/** Opens `--model` for the length of `work`. */
export async function withModel<Result>(
  options: TaskOptions & FootageOptions & { readonly model: string; readonly config?: string },
  work: (model: Caddy) => Promise<Result>,
): Promise<Result> {
  const model = await loadPredictor(options.model, { ...options, kind: "caddy" });
  try {
    if (!(model instanceof Caddy)) throw new InputError(`${options.model}: is no CADDY model; name another`);
    const { size } = model.config;
    if (!sameSize(parseFootage(options).size ?? size, size)) {
      throw new InputError(`--size: the model's frames are ${size.width}x${size.height}; leave it out`);
    }
    return await work(model);
  } finally {
    await model.dispose();
  }
}
