import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { listPresets } from "@reverie/base/node";
import { peakOf } from "@reverie/media/sound";
import { randomKey } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { SpeechVqVae } from "../src/index.js";
import { readSweep } from "../src/node/experiments.js";
import { evaluateSpeech, readSpeechPreset, runExperiments, SpeechPreset, trainSpeech } from "../src/node/index.js";
import { PRESETS } from "../src/node/presets.js";

const folder = scratchFolder();
const at = (...parts: string[]) => join(folder, ...parts);
const world = { data: "synth:vowels", clips: 10, seconds: 2 };
const SMALL = {
  rate: 4000,
  width: 16,
  innerWidth: 8,
  blocks: 0,
  latentWidth: 4,
  window: 6,
  input: { deltas: false },
  output: { deltas: false },
  quantizer: { size: 12, decay: 0.9 },
  training: { rate: 1e-2, batch: 8, validateEvery: 1000 },
};

describe("a short run with a WaveNet", () => {
  const wavenet = { layers: 2, kernel: 2, width: 8, gateWidth: 8, skipWidth: 16, conditionWidth: 8, dropout: 0 };
  // With so narrow a latent, the WaveNet's gradient would drown that of the features.
  const loss = { features: 5, wavenetCodes: 1 };
  const value = { ...SMALL, speakerWidth: 2, jitter: 0.1, decoder: "wavenet", wavenet, loss };
  const config = { value, source: "test" };

  test("learns, and its report can be listened to", async () => {
    const { model, report } = await trainSpeech({ ...world, config, out: at("run"), steps: 120 });
    const scores = await evaluateSpeech(model, world).finally(() => model.dispose());
    expect(scores.errorRatio).toBeLessThan(0.85);
    expect(scores.bitsPerSample).toBeLessThan(scores.previousSampleBits ?? 0);
    expect(scores.previousSampleBits).toBeLessThan(8);
    expect(scores.alignment?.nmi).toBeGreaterThan(0.1 + (scores.alignment?.shuffledNmi ?? 1));
    expect(readFileSync(report, "utf8").match(/<audio controls src="data:audio\/wav/g)).toHaveLength(2);
  });

  test("speaks the same for one seed, and otherwise for another voice", async () => {
    const model = await SpeechVqVae.load(at("run"));
    expect(model.speakers).toEqual(["alto", "bass", "soprano", "tenor"]);
    const stored = { codes: Int32Array.of(1, 2, 3), samples: 200 };
    const say = async (speaker: string) => (await model.decode(stored, { speaker, key: randomKey(1) })).samples;
    const bass = await say("bass");
    expect([bass.length, peakOf(bass) > 0]).toEqual([200, true]);
    expect(await say("bass")).toEqual(bass);
    expect(await say("alto")).not.toEqual(bass);
    expect(model.toOnnx().flatMap(({ files }) => [...files.keys()])).toEqual([
      "encoder.onnx",
      "decoder.onnx",
      "condition.onnx",
      "wavenet.onnx",
    ]);
    await model.dispose();
  });

  test("is fine-tuned with its network as it is", async () => {
    const tuning = { ...world, config, init: at("run"), out: at("tuned"), steps: 1 };
    await expect(trainSpeech({ ...tuning, settings: { width: 8 } })).rejects.toThrow(/--init keeps .* encoder/);
  });
});

describe("experiments", () => {
  test("every preset and shipped sweep is valid", async () => {
    for (const name of await listPresets(PRESETS)) {
      const { value, source } = await readSpeechPreset(name, {});
      expect(() => parseSettings(SpeechPreset, value, source)).not.toThrow();
    }
    const counts: Record<string, number> = {};
    for (const name of await listPresets(new URL("../experiments/", PRESETS)))
      counts[name] = (await readSweep(name, world)).runs.length;
    expect(counts).toEqual({ batches: 4, lengths: 2, options: 9, plane: 1, seeds: 3, sizes: 5 });
  });

  test("the original's file and names are read, and every run is checked before any starts", async () => {
    writeFileSync(
      at("defaults.yaml"),
      "sampling_rate: 8000\nuse_jitter: False\njitter_probability: 0.3\nuse_cuda: True\n",
    );
    const write = (experiments: object) => {
      writeFileSync(
        at("old.json"),
        JSON.stringify({ experiments_path: at("old"), configuration_path: "defaults.yaml", seed: [3, 4], experiments }),
      );
      return at("old.json");
    };
    const notes: string[] = [];
    const file = write({ a: {}, b: { use_jitter: true, decay: 0.9, length: 7680, num_embeddings: 44 } });
    const { runs } = await readSweep(file, { ...world, onNote: (note) => notes.push(note) });
    expect(runs.map(({ name }) => name)).toEqual(["a-seed3", "a-seed4", "b-seed3", "b-seed4"]);
    expect(runs[0].config.value).toMatchObject({
      rate: 8000,
      jitter: 0,
      quantizer: { size: 29, learning: "gradient" },
    });
    expect(runs[2].config.value).toMatchObject({
      jitter: 0.3,
      window: 48,
      quantizer: { size: 44, learning: "ema", decay: 0.9 },
    });
    expect(notes).toEqual([expect.stringMatching(/no effect here: use_cuda/)]);
    await expect(runExperiments(write({ a: {}, b: { batch_size: 0 } }), world)).rejects.toThrow(/old.json.*batch_size/);
    await expect(runExperiments(write({ "../up": {} }), world)).rejects.toThrow(/cannot name a folder/);
    expect(existsSync(at("old"))).toBe(false);
  });

  test("a sweep trains, scores and plots each run", async () => {
    writeFileSync(at("small.json"), JSON.stringify(SMALL));
    const experiments = {
      few: { latentWidth: 2, quantizer: { size: 3 } },
      many: { record: { codebook: true, gradients: true } },
    };
    writeFileSync(at("sweep.json"), JSON.stringify({ configuration_path: "small.json", experiments }));
    const { runs } = await runExperiments(at("sweep.json"), { ...world, out: at("sweep"), steps: 2 });
    expect(runs).toMatchObject([
      { name: "few", step: 2 },
      { name: "many", nmi: expect.any(Number) },
    ]);
    const drawn = (...parts: string[]) => readdirSync(at("sweep", ...parts));
    expect(drawn("results")).toEqual(expect.arrayContaining(["loss.svg", "scores-by-size.svg", "results.json"]));
    expect(drawn("results", "many")).toEqual(
      expect.arrayContaining([
        "comparison.png",
        "codes-to-phones.svg",
        "map-3-by-speaker.svg",
        "gradients.svg",
        "perplexity.svg",
      ]),
    );
    for (const name of drawn("results", "many").filter((file) => file.endsWith(".svg"))) {
      expect(readFileSync(at("sweep", "results", "many", name), "utf8"), name).not.toMatch(/NaN|undefined/);
    }
    expect(readFileSync(at("sweep", "many", "report.html"), "utf8")).toMatch(
      /Frames and codes.*gradient in each layer/s,
    );
  });
});
