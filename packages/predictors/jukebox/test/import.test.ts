import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openCheckpoint, writeSafetensors } from "@reverie/checkpoint";
import { describe, expect, test, vi } from "vitest";
import { golden, missing, scratchFolder } from "../../../../test/support/shared.js";
import { serve } from "../../../core/checkpoint/test/support.js";
import { Jukebox } from "../src/index.js";

const folder = scratchFolder();

describe.skipIf(missing(golden("jukebox")))("Hugging Face's layout", () => {
  test("may number its priors, keep a tied matrix under its other name, and bring names", async () => {
    const { prior_config_list: priors, ...config } = JSON.parse(readFileSync(golden("jukebox", "config.json"), "utf8"));
    const numbered = Object.fromEntries(priors.map((prior, i) => [`prior_${i}`, { ...prior, timing_dims: 99 }]));
    const { weights } = await openCheckpoint(golden("jukebox"));
    await writeSafetensors(
      join(folder, "model.safetensors"),
      new Map([...weights].filter(([name]) => !name.includes("prior.embed_tokens"))),
    );
    await expect(Jukebox.load(folder)).rejects.toThrow(/no config.json beside it/);
    writeFileSync(join(folder, "config.json"), JSON.stringify({ ...config, ...numbered }));
    writeFileSync(join(folder, "artists.json"), JSON.stringify({ "abba.v2": 2 }));
    await (await Jukebox.load(folder)).save(join(folder, "ours"));
    const model = await Jukebox.load(join(folder, "ours"));
    expect([model.vocabulary.artists, model.config.priors.top.timing.bins]).toEqual([
      { "abba.v2": 2 },
      config.timing_dims,
    ]);
    const table = (await weights.get("priors.1.prior.embed_tokens.weight").read()).floats();
    expect(await model.priors[1].prior.embed_tokens.weight.floats()).toEqual(table);
  });

  test("of one prior alone is no whole model", async () => {
    await expect(Jukebox.load(golden("jukebox", "separate-encoder"))).rejects.toThrow(/one prior and no VQ-VAE/);
  });
});

test("a model too large for the machine is refused before its weights are asked for", async () => {
  const fetched: string[] = [];
  const sizes = { "config.json": 2, "pytorch_model.bin": 4e15 };
  const endpoint = await serve(({ url, method }, response) => {
    const name = url.split("/").at(-1);
    if (url.startsWith("/api/")) {
      return response.end(
        JSON.stringify({ sha: "a".repeat(40), siblings: Object.keys(sizes).map((rfilename) => ({ rfilename })) }),
      );
    }
    if (method === "GET") fetched.push(name);
    response
      .writeHead(200, { etag: '"bf21a9e8fbc5a3846fb05b4fa0859e0917b2202f"', "content-length": sizes[name] })
      .end("{}");
  });
  for (const name of Object.keys(process.env))
    if (/^(HF_|HUGGING|TRANSFORMERS_)|_PROXY$/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("HF_ENDPOINT", endpoint).stubEnv("HF_HOME", join(folder, "home"));
  await expect(Jukebox.load("hf:me/jukebox").finally(vi.unstubAllEnvs)).rejects.toThrow(
    /weights need .* of memory.* not downloaded/,
  );
  expect(fetched).not.toContain("pytorch_model.bin");
});
