import type { TaskOptions } from "@reverie/base";
import { Caddy } from "@reverie/caddy";
import type { FootageOptions } from "@reverie/media";
import type { z } from "zod";
import { requireSize } from "../../footage.js";
import { type ModelOptions, withModel } from "../../with-model.js";

export type Given<Schema extends z.ZodObject> = z.output<Schema> & TaskOptions;

export function withCaddy<Result>(
  options: ModelOptions & FootageOptions,
  work: (model: Caddy) => Promise<Result>,
): Promise<Result> {
  return withModel("caddy", Caddy, options, (model) => {
    requireSize(model.config.size, options);
    return work(model);
  });
}
