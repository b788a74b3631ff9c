import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { requireMemory } from "@reverie/checkpoint";
import { requireCodeRange } from "@reverie/contracts";
import type { DrawOptions } from "@reverie/nn";
import { drawSettings } from "@reverie/priors";
import { type Key, type Precision, variablesOf } from "@reverie/tensor";
import { z } from "zod";
import { conditionsOf } from "./conditions.js";
import { factorOf, LEVELS, type Level } from "./config.js";
import type { Prior } from "./network/prior.js";
import { Sampler } from "./sampler.js";
import { type Described, describe, NO_CODES, type Parts, type Placement, type Prompt, type Song } from "./song.js";
import { windowStarts } from "./windows.js";

const LONGEST_SECONDS = 3600;
/** Narrower layers than this take no less time, which then goes on calling them. */
const NARROWEST = 256;

export interface SampleOptions extends DrawOptions, Placement, TaskOptions {
  /** Of the whole result, with what is known of it. Rounded down to whole codes of the top level. */
  readonly seconds: number;
  readonly key: Key;
  /** Codes to go on from: one song for all prompts, or one for each. Levels that it lacks are drawn under its others. */
  readonly known?: readonly Song[];
  /** The last level to draw. Default: the finest that the model has a prior for. */
  readonly level?: Level;
  readonly precision?: Precision;
  /** Follows each window. Given back as `known` with the same key, these songs end as they would have. */
  onWindow?(songs: readonly Song[]): void | Promise<void>;
}

const Request = z.object({
  seconds: z.number().positive().max(LONGEST_SECONDS),
  offset: z.number().nonnegative().optional(),
  songSeconds: z.number().positive().optional(),
  level: z.enum(LEVELS).optional(),
});

interface Plan {
  readonly level: Level;
  readonly prior: Prior;
  /** Codes in all. */
  readonly length: number;
  readonly prompts: readonly Described[];
}

function knownSongs(
  { vqvae, rate }: Parts,
  count: number,
  samples: number,
  known: readonly Song[] = [NO_CODES],
): Song[] {
  if (known.length !== 1 && known.length !== count) {
    throw new InputError(`there are ${known.length} songs to continue and ${count} to make; give one, or one for each`);
  }
  for (const level of LEVELS) {
    for (const song of known) requireCodeRange(song[level], [vqvae.size], `the ${level} codes`);
    const { length } = known[0][level];
    if (known.some((song) => song[level].length !== length)) {
      throw new InputError(`the songs to continue differ in length at the ${level} level; cut them to one`);
    }
    if (length * vqvae.hop(level) > samples) {
      const seconds = ((length * vqvae.hop(level)) / rate).toFixed(2);
      throw new InputError(
        `seconds: it counts the opening, which has ${seconds} already; raise it, or cut the opening`,
      );
    }
  }
  return Array.from({ length: count }, (_, i) => known[i % known.length]);
}

/** Beside the weights, the runtime packs a copy of one prior's for rows and one for steps, and each step copies the caches. */
function requireRoom({ priors }: Parts, plans: readonly Plan[], batch: number): void {
  const values = (part: object): number => [...variablesOf(part).values()].reduce((sum, { size }) => sum + size, 0);
  const working = plans.map(({ prior }) => 2 * (values(prior) + values(prior.prior.transformer.createCaches(batch))));
  requireMemory(`sampling ${batch} at once`, Float32Array.BYTES_PER_ELEMENT * (values(priors) + Math.max(...working)));
}

/** Reports each code. The time left weighs a code by its prior's size, since the levels differ in that. */
function meter(
  plans: readonly Plan[],
  known: Song,
  { signal, onProgress }: TaskOptions,
): (plan: Plan, detail: string) => void {
  const cost = ({ prior: { config } }: Plan): number => config.layers * Math.max(config.width, NARROWEST) ** 2;
  const missing = (plan: Plan): number => plan.length - known[plan.level].length;
  const total = plans.reduce((sum, plan) => sum + missing(plan), 0);
  const work = plans.reduce((sum, plan) => sum + missing(plan) * cost(plan), 0);
  let [done, worked, began] = [0, 0, 0];
  return (plan, detail) => {
    signal?.throwIfAborted();
    // The first code waits for the compiler, which says nothing of the rest.
    if (done++ === 0) began = performance.now();
    worked += cost(plan);
    const secondsLeft = done > 1 ? (((performance.now() - began) / 1000) * (work - worked)) / worked : undefined;
    onProgress?.({ task: "sampling", done, total, secondsLeft, detail });
  };
}

/** Draws each level to its end, window by window, before the next. */
export async function sampleSongs(parts: Parts, prompts: readonly Prompt[], options: SampleOptions): Promise<Song[]> {
  const { vqvae, priors, rate } = parts;
  if (prompts.length === 0) throw new InputError("there are no prompts; give at least one, even if it is empty");
  const {
    seconds,
    level: last = LEVELS[Math.max(0, priors.length - 1)],
    offset,
    songSeconds,
  } = parseSettings(Request, options, "");
  if (!priors[LEVELS.indexOf(last)]) {
    throw new InputError(`this model has no prior for the ${last} level; finish its training with --resume`);
  }
  const top = vqvae.hop("top");
  const samples = Math.floor(Math.round(seconds * rate) / top) * top;
  if (samples === 0)
    throw new InputError(`seconds: one code of the top level lasts ${(top / rate).toPrecision(2)} s; ask for more`);
  const plans = LEVELS.slice(0, LEVELS.indexOf(last) + 1).map((level, index): Plan => {
    const described = prompts.map((prompt, i) =>
      describe(parts, level, prompt, { offset, songSeconds, samples, onNote: i === 0 ? options.onNote : undefined }),
    );
    return { level, prior: priors[index], length: samples / vqvae.hop(level), prompts: described };
  });
  let songs = knownSongs(parts, prompts.length, samples, options.known);
  requireRoom(parts, plans, songs.length);
  const count = meter(plans, songs[0], options);

  for (const [index, plan] of plans.entries()) {
    const { level, prior, length } = plan;
    const { context, sampling } = prior.config;
    const draws = drawSettings(options, sampling);
    const sampler = new Sampler(prior, { ...draws, batch: songs.length, precision: options.precision });
    const starts = windowStarts(prior, length);
    try {
      for (const [window, start] of starts.entries()) {
        const end = Math.min(length, start + context);
        if (songs[0][level].length >= end) continue;
        const { above } = prior.place;
        const upper = (song: Song): Int32Array | undefined =>
          above && song[LEVELS[index - 1]].subarray(start / factorOf(above));
        const conditions = conditionsOf(
          prior,
          songs.map((song, b) => ({ ...plan.prompts[b].at(start), upper: upper(song) })),
          rate,
        );
        const filled = await sampler.fill(
          conditions,
          songs.map((song) => song[level].subarray(start)),
          {
            length: end - start,
            key: options.key.fold(level).fold(start),
            onCode: () => count(plan, `${level} level, window ${window + 1} of ${starts.length}`),
          },
        );
        songs = songs.map((song, b) => {
          const codes = new Int32Array(end);
          codes.set(song[level]);
          codes.set(filled[b], start);
          return { ...song, [level]: codes };
        });
        await options.onWindow?.(songs);
      }
    } finally {
      await sampler.dispose();
    }
  }
  return songs;
}
