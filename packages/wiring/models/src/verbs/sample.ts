import { type Alias, type Command, command } from "@reverie/command";
import { z } from "zod";
import { count, footage, force, given, howMany, model, path, ranks, seed, videoOut } from "./options.js";
import { withProfile } from "./profile.js";

const first = {
  model,
  out: videoOut,
  from: path("PATH", "Footage to continue from its end; of a dataset, clips of its test split").optional(),
  given,
  frames: count.default(16).describe("New frames to make"),
  count: howMany("Samples"),
  seed,
};
const last = { force, ranks, ...footage };

export const SampleFlags = z.strictObject({ ...first, ...last });

export interface SampleDefinition {
  readonly summary?: string;
  /** The model's own flags. Their values reach its `rollout` under the same names. */
  readonly options?: z.ZodRawShape;
  readonly aliases?: Readonly<Record<string, Alias<keyof typeof first>>>;
}

export function sampleCommand(kind: string, { summary, options: own, aliases }: SampleDefinition = {}): Command {
  const sample = command({
    summary: summary ?? "Continue a video, or make one from nothing",
    options: z.strictObject({ ...first, ...own, ...last }),
    aliases,
    async run(options, context) {
      const { sampleModel } = await import("../sample.js");
      return sampleModel(options.model, { ...options, ...context, kind });
    },
  });
  return withProfile(sample);
}
