import { InputError } from "@reverie/base";
import type { Loader } from "../engine/jobs.js";
import { TOKENIZERS } from "./tokenizers.js";

/** What a person does with a model. */
export type Ability = "play" | "push" | "probe" | "continue" | "prompt" | "tokens" | "music";

type Row = readonly [Ability, () => Promise<{ readonly load: Loader }>];

/** One row for each kind that a page can use. Only rows in use are fetched. */
const KINDS = new Map<string, Row>([
  ["caddy", ["play", () => import("./caddy.js")]],
  ["yoda", ["push", () => import("./yoda.js")]],
  ["zwm", ["probe", () => import("./zwm.js")]],
  ["text2video", ["prompt", () => import("./text2video.js")]],
  ["music", ["music", () => import("./music.js")]],
  ["emu3", ["prompt", () => import("./emu3.js")]],
  ["river", ["continue", () => import("./river.js")]],
  ["videogpt", ["continue", () => import("./videogpt.js")]],
  ...[...TOKENIZERS.keys()].map((kind): [string, Row] => [kind, ["tokens", () => import("./tokens.js")]]),
]);

export const abilityOf = (kind: string): Ability | undefined => KINDS.get(kind)?.[0];

export async function loaderOf(kind: string, folder: string): Promise<Loader> {
  const row = KINDS.get(kind);
  if (row) return (await row[1]()).load;
  throw new InputError(`${folder}: holds a ${kind} model, which no page runs; name a ${[...KINDS.keys()].join(", ")}`);
}
