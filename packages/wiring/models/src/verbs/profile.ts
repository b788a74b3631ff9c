import type { Progress } from "@reverie/base";
import { type Command, command, renderResult } from "@reverie/command";
import type { Profile } from "@reverie/tensor";
import { z } from "zod";

const ROWS_SHOWN = 12;
/** The tasks that report after each step. */
const LOOPS = /(training|sampling)$/;

/** The slowest parts, as tables. JSON holds them all. */
function renderProfile({ totalMs, outsideMs, ops, layers }: Profile): string[] {
  const timed = (ms: number): object => ({ ms: Math.round(ms), "%": Math.round((1000 * ms) / totalMs) / 10 });
  const table = (column: string, parts: Profile["ops"]): string =>
    renderResult(parts.slice(0, ROWS_SHOWN).map(({ name, ms }) => ({ [column]: name || "(none)", ...timed(ms) })));
  const time = [
    { name: "in the runtime", ms: totalMs - outsideMs },
    { name: "outside the runtime", ms: outsideMs },
  ];
  return [table("time", time), table("op", ops), table("layer", layers)];
}

/** The same command with `--profile`, which adds a `profile` to its result. */
export function withProfile<Result extends object>(plain: Command<z.ZodObject, Result>): Command {
  const option = z.boolean().default(false).describe("Show where the time of the steps goes, by op and by layer");
  return command({
    ...plain,
    options: plain.options.extend({ profile: option }),
    async run({ profile: wanted, ...options }, context): Promise<Result & { profile?: Profile }> {
      if (!wanted) return plain.run(options, context);
      const { result, profile } = await (await import("@reverie/tensor")).profile(async (tick) => {
        const onProgress = (progress: Progress): void => {
          if (LOOPS.test(progress.task)) tick(progress.task);
          context.onProgress(progress);
        };
        return plain.run(options, { ...context, onProgress });
      });
      return { ...result, profile };
    },
    render: (result) =>
      [plain.render({ ...result, profile: undefined }), ...(result.profile ? renderProfile(result.profile) : [])].join(
        "\n\n",
      ),
  });
}
