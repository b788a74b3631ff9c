import { openCheckpoint } from "@reverie/checkpoint";
import { compile, randomKey } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { conditionsOf } from "../src/conditions.js";
import { importPrior, Jukebox, LEVELS } from "../src/index.js";
import { Sampler } from "../src/sampler.js";

/** The golden folder's own tolerance. */
const ABSOLUTE = 5e-4;
const PRIMED = 3;

describe.skipIf(missing(golden("jukebox")))("golden/jukebox", async () => {
  const open = async () => ({
    stored: await openCase(golden("jukebox", "case.safetensors")),
    model: await Jukebox.load(golden("jukebox")),
  });
  let opened: ReturnType<typeof open> | undefined;
  const shared = () => (opened ??= open());

  async function rows(name: string): Promise<number[][]> {
    const array = (await shared()).stored.get(name);
    const [values, size] = [[...(await array.data())], array.size / array.shape[0]];
    return Array.from({ length: array.shape[0] }, (_, b) => values.slice(b * size, (b + 1) * size));
  }

  async function expectClose(name: string, found: ArrayLike<number>) {
    const wanted = (await rows(name)).flat();
    expect(found.length, name).toBe(wanted.length);
    expect(Math.max(...wanted.map((value, i) => Math.abs(value - found[i]))), name).toBeLessThan(ABSOLUTE);
  }

  test.each([0, 1, 2])("the VQ-VAE's level %i", async (number) => {
    const { model, stored } = await shared();
    const level = LEVELS[2 - number];
    const latents = model.vqvae.network.latents(stored.get("audio").rearrange("b t 1 -> b t"), number);
    await expectClose(`vq${number}.latent`, await latents.rearrange("b t e -> b e t").floats());
    const decoded: number[] = [];
    for (const [b, clip] of (await rows("audio")).entries()) {
      const song = await model.encode({ rate: model.rate, samples: Float32Array.from(clip) });
      expect([...song[level]]).toEqual((await rows(`vq${number}.codes`))[b]);
      decoded.push(...(await model.decode(song, { level })).samples);
    }
    await expectClose(`vq${number}.decoded`, decoded);
  });

  test.each(["prior0", "prior1", "prior2", "separate"])("%s", async (name) => {
    const { model, stored } = await shared();
    const { prior, rate } =
      name === "separate"
        ? await importPrior(await openCheckpoint(golden("jukebox", "separate-encoder")))
        : { prior: model.priors[Number(name.at(-1))], rate: model.rate };
    const { slots } = prior.config.labels;
    const upper = prior.place.above && (await rows(`${name}.upper_tokens`));
    const windows = (await rows(`${name}.metadata`)).map(([total, offset, window, artist, ...rest], b) => {
      return {
        total,
        offset,
        window,
        artist,
        genres: rest.slice(0, slots),
        lyrics: rest.slice(slots),
        upper: upper?.[b],
      };
    });
    const conditions = conditionsOf(prior, windows, rate);
    const forward = compile((codes, given) => {
      const prepared = prior.prepare(given);
      return {
        start: prepared.start,
        cond: prepared.added.slice(1, prior.lead.positions),
        logits: prior.forward(prior.tokens(codes, given), prepared),
        ...(prepared.states && { encoder_states: prepared.states }),
      };
    });
    const found = await forward(stored.get(`${name}.tokens`).cast("int32"), conditions).finally(forward.dispose);
    for (const [field, values] of Object.entries(found)) await expectClose(`${name}.${field}`, await values.floats());

    const sampler = new Sampler(prior, { batch: windows.length, temperature: 0, strayLyrics: true });
    const known = (await rows(`${name}.tokens`)).map((row) => row.slice(0, PRIMED));
    const drawn = await sampler.fill(conditions, known, { length: prior.config.context, key: randomKey(0) });
    await sampler.dispose();
    expect(drawn.map((row) => [...row].map((code) => Math.max(0, code)))).toEqual(await rows(`${name}.greedy`));
    if (name === "prior0") expect(drawn.map((row) => [...row])).toEqual(await rows("prior0.greedy_unclamped"));

    const covered = [...Object.keys(found), "metadata", "tokens", "upper_tokens", "greedy", "greedy_unclamped"];
    expect(covered).toEqual(expect.arrayContaining(stored.under(`${name}.`)));
  });
});
