import { type Command, command, renderResult } from "@reverie/command";
import { withProfile } from "../profile.js";
import { trainCommand } from "../train.js";
import * as schemas from "./options.js";

const playing = (): Promise<typeof import("./playing.js")> => import("./playing.js");
const scoring = (): Promise<typeof import("./scoring.js")> => import("./scoring.js");

export function caddyVerbs(): Record<string, Command> {
  return {
    train: trainCommand("caddy"),
    play: command({
      summary: "Play in the terminal: 1 to K act, 0 starts again, q quits",
      options: schemas.PlayOptions,
      run: async (options, context) => (await playing()).play({ ...options, ...context }),
      render: (result) =>
        result.games.length > 0 ? renderResult(result) : "no action was played, so nothing was saved",
    }),
    sample: withProfile(
      command({
        summary: "Play a list of actions",
        options: schemas.SampleOptions,
        run: async (options, context) => (await playing()).sample({ ...options, ...context }),
      }),
    ),
    interpolate: command({
      summary: "Play blends of two actions",
      options: schemas.InterpolateOptions,
      run: async (options, context) => (await playing()).interpolate({ ...options, ...context }),
    }),
    actions: command({
      summary: "Write the inferred action of every frame as CSV",
      options: schemas.ActionsOptions,
      run: async (options, context) => (await playing()).actions({ ...options, ...context }),
    }),
    eval: command({
      summary: "Rebuild held-out footage and compare it, beside trivial baselines",
      options: schemas.EvalOptions,
      aliases: { context: "given" },
      run: async (options, context) => (await scoring()).evaluate({ ...options, ...context }),
    }),
    rebuild: command({
      summary: "The first step of eval: replay footage by its inferred actions",
      options: schemas.RebuildOptions,
      aliases: { context: "given" },
      run: async (options, context) => (await scoring()).rebuild({ ...options, ...context }),
    }),
    compare: command({
      summary: "The second step of eval: score rebuilt clips, and write data.yml",
      options: schemas.CompareOptions,
      aliases: { context: "given" },
      run: async (options, context) => (await scoring()).compare({ ...options, ...context }),
    }),
  };
}
