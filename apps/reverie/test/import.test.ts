import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { serve } from "../../../packages/core/checkpoint/test/support.js";
import { golden, missing } from "../../../test/support/shared.js";
import { workspace } from "./support.js";

const { path, json, config, hash, refused } = workspace();
const home = { HOME: path("home"), USERPROFILE: path("home") };

test("a published model that is not here gets its link, and where to put it", async () => {
  const message = /bair_gpt: .*https:\/\/drive\.google\.com\/.*\.cache.videogpt.bair_gpt$/m;
  await refused("videogpt sample --ckpt bair_gpt --out s.mp4", message, home);
});

describe.skipIf(missing(golden("videogpt")))("an original's checkpoint", () => {
  const checkpoint = (name) => golden("videogpt", name, "model.ckpt");
  function publish(name, as) {
    mkdirSync(path("home/.cache/videogpt"), { recursive: true });
    copyFileSync(checkpoint(name), path("home/.cache/videogpt", as));
  }

  test("gives the same sample once imported, by its published name and from the hub", async () => {
    copyFileSync(checkpoint("prior_uncond"), path("last.ckpt"));
    publish("prior_uncond", "ucf101_uncond_gpt");
    const file = readFileSync(path("last.ckpt"));
    const HF_ENDPOINT = await serve(({ url }, response) => {
      const listing = { sha: "a".repeat(40), siblings: [{ rfilename: "model.ckpt" }] };
      response.setHeader("etag", createHash("sha256").update(file).digest("hex"));
      response.end(url.startsWith("/api/") ? JSON.stringify(listing) : file);
    });
    const env = { ...home, HF_ENDPOINT, HF_HUB_CACHE: path("hub"), HF_HUB_OFFLINE: "", HF_TOKEN: "", NO_PROXY: "*" };

    expect(await json("import last.ckpt --out imported")).toMatchObject({ kind: "videogpt" });
    const codes = new Set();
    for (const model of ["imported", "ucf101_uncond_gpt", "hf:me/prior"]) {
      await json(`videogpt sample --model ${model} --frames 2 --out codes.npy`, env);
      codes.add(hash("codes.npy"));
    }
    expect(codes.size).toBe(1);
  });

  test("is a tokenizer by its published name", async () => {
    publish("vqvae", "kinetics_stride4x4x4");
    const original = "--vqvae kinetics_stride4x4x4 --sequence_length 6 --resolution 16 --gpus 1 --max_steps 1";
    await json(`videogpt train --data_path clip.mp4 --config videogpt.json --default_root_dir g ${original}`, home);
    expect(config("g/tokenizer").settings).toMatchObject({ width: 12, window: 6, quantizer: { size: 32 } });
  });
});
