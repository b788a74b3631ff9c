import { join } from "node:path";
import { InputError } from "@reverie/base";
import { withRefiner } from "../kinds/flow.js";
import { type Sampled, type SampleOptions, sampleModel } from "../sample.js";
import type { TrainModelOptions } from "../train.js";

type TrainFlags = Partial<TrainModelOptions> & { readonly runName?: string };

/** The originals name their footage and tokenizer in the YAML file, and their folder by the run's name. */
export async function withOriginalPlaces<Flags extends TrainFlags>(
  kind: string,
  flags: Flags,
): Promise<Flags & Pick<TrainModelOptions, "data" | "out">> {
  const { runName } = flags;
  const { readPlaces } = await import("@reverie/river/node/parts");
  const places = flags.config === undefined ? {} : await readPlaces(flags.config);
  const folder = `${places.name ?? kind}_run-${runName}`.replaceAll(/[\\/]/g, "-");
  const { data = places.data, out = runName === undefined ? undefined : join("runs", folder) } = flags;
  if (data === undefined) throw new InputError("--data is missing; name the footage to train on");
  if (out === undefined) throw new InputError("--out is missing; name the run folder to write");
  const trainsOwn = flags.set?.some((change) => change.startsWith("tokenizer."));
  const { tokenizer = flags.init === undefined && !trainsOwn ? places.tokenizer : undefined } = flags;
  const newest = flags.resumeStep === -1 ? { resume: true, resumeStep: undefined } : {};
  return { ...flags, data, out, tokenizer, ...newest };
}

interface FlowSampleOptions extends SampleOptions {
  readonly model: string;
  readonly refine?: string;
}

export function sampleFlow(kind: string, options: FlowSampleOptions): Promise<Sampled> {
  return withRefiner(options, (refiner) => {
    const request = { ...options, kind, refiner };
    return sampleModel(options.model, request);
  });
}

export async function sampleYoda({
  move,
  controls: file,
  ...options
}: FlowSampleOptions & { readonly move?: readonly string[]; readonly controls?: string }): Promise<Sampled> {
  if (move && file !== undefined) throw new InputError("--move and --controls both say what moves; give one of them");
  const { parseMove, placeMoves, readScript } = await import("@reverie/yoda/script");
  const moves = move?.map(parseMove);
  const script = file === undefined ? undefined : await readScript(file);
  return sampleFlow("yoda", {
    ...options,
    place: (source, layout) => ({
      moves: moves && placeMoves(moves, source, layout, "--move"),
      controls: script?.map((own, frame) => own && placeMoves(own, source, layout, `${file}: frame ${frame + 1}`)),
    }),
  });
}
