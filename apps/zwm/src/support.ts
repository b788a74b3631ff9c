import type { CommandContext } from "@reverie/command";
import { flags, requireReplaceable } from "@reverie/models/verbs";
import type { Zwm } from "@reverie/zwm";
import { z } from "zod";

const NUMBER = String.raw`\s*-?(\d+\.?\d*|\.\d+)\s*`;

/** Text such as "x,y", as its numbers. */
function numbers(form: string): z.ZodType<number[], string> {
  const pattern = new RegExp(`^${form.split(",").fill(NUMBER).join(",")}$`);
  return z
    .string()
    .regex(pattern, { error: `expected ${form} in pixels` })
    .transform((text) => text.split(",").map(Number));
}

export const point = numbers("x,y").transform(([x, y]) => ({ x, y }));
export const move = numbers("x1,y1,x2,y2").transform(([x, y, toX, toY]) => ({
  from: { x, y },
  to: { x: toX, y: toY },
}));

const { start, end, fps, crop } = flags.footage;

export const input = {
  model: flags.model,
  from: flags.path("PATH", "An image, a video, a folder of frames, or a dataset for its first test clip"),
  start,
  end,
  fps,
  crop,
};

export const pair = {
  ...input,
  to: flags.path("PATH", "The second frame (default: a later frame of --from)").optional(),
  gap: flags.count.optional().describe("Frames between the two (default without --to: 3)"),
};

export const onNode = (): Promise<typeof import("@reverie/zwm/node")> => import("@reverie/zwm/node");

/** A command's `run`, which has the model loaded only when the work asks for it, and frees it afterwards. */
export function withLoader<
  Options extends { readonly model: string; readonly from?: string; readonly to?: string; readonly out?: string },
>(
  work: (
    node: Awaited<ReturnType<typeof onNode>>,
    load: () => Promise<Zwm>,
    options: Options & CommandContext,
  ) => Promise<object>,
): (options: Options, context: CommandContext) => Promise<object> {
  return async (options, context) => {
    const { from, to, out } = options;
    if (out !== undefined) for (const input of [from, to]) requireReplaceable(out, { from: input });
    let model: Zwm | undefined;
    const load = async (): Promise<Zwm> => {
      const [{ Zwm }, { locateModel }] = await Promise.all([import("@reverie/zwm"), import("@reverie/models/support")]);
      model ??= await Zwm.load(await locateModel(options.model, context), { signal: context.signal });
      return model;
    };
    try {
      return await work(await onNode(), load, { ...options, ...context });
    } finally {
      await model?.dispose();
    }
  };
}
