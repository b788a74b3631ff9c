import { settingsFromAssignments } from "@reverie/base";
import { readSettings, writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import type { CommandContext } from "@reverie/command";
import { noteOutcome, requireReplaceable } from "@reverie/models/verbs";
import { type CodecScores, VectorCodec } from "@reverie/quantizers";
import type { TrainFlags } from "./quantizer.js";

interface ModelFlags {
  readonly model: string;
  readonly beam?: number;
}

export async function train(options: TrainFlags, context: CommandContext): Promise<object> {
  const { data, config, set, batch, accumulate, method, codebooks, bits, beam, gradient, learning, start, ...run } =
    options;
  const flags = { method, codebooks, bits, beam, gradient, learning, start, training: { batch, accumulate } };
  const file = config === undefined ? [] : [await readSettings(config)];
  const layers = [...file, { value: flags, source: "flags" }, settingsFromAssignments(set ?? [])];
  const { trainCodec } = await import("@reverie/quantizers/node");
  const result = await trainCodec(data, { ...run, ...context, layers, startedAt: performance.timeOrigin });
  const { status, folder, report, step, seconds, validation } = result;
  noteOutcome(result, context);
  return { status, folder, report, step, seconds, validation };
}

export async function convert(
  verb: "encode" | "decode",
  { model, beam, from, out }: ModelFlags & { readonly from: string; readonly out: string },
  context: CommandContext,
): Promise<object> {
  requireReplaceable(out, { from });
  const codec = await VectorCodec.load(model, { ...context, beam });
  const result = await codec[verb](from, context).finally(() => codec.dispose());
  const array = NdArray.from(await result.data(), result.shape);
  await writeContents(out, encodeNpy(array));
  return { out, shape: array.shape };
}

export async function evaluate(
  { model, beam, data }: ModelFlags & { readonly data: string },
  context: CommandContext,
): Promise<CodecScores> {
  const codec = await VectorCodec.load(model, { ...context, beam });
  return codec.evaluate(data, context).finally(() => codec.dispose());
}
