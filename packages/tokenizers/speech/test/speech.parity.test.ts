import { openSafetensors, readArrays } from "@reverie/checkpoint";
import { readSound } from "@reverie/media";
import { type Matrix, melFilters, muLawEncode } from "@reverie/media/sound";
import { describe, expect, test } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { FeatureConfig, SpeechConfig } from "../src/config.js";
import { featuresOf } from "../src/features.js";

describe.skipIf(missing(golden("speech")))("features agree with python_speech_features", () => {
  const expected = async (name: string) => {
    const array = (await readArrays((await openSafetensors(golden("speech/case.safetensors"))).arrays)).get(name);
    if (!array) throw new Error(`no ${name}`);
    return array;
  };
  let read: ReturnType<typeof readSound> | undefined;
  const sound = () => (read ??= readSound(golden("speech/synthetic.wav")));

  async function expectClose(name: string, { rows, columns, data }: Matrix, tolerance: number) {
    const array = await expected(name);
    expect([rows, columns]).toEqual(array.shape);
    expect(array.floats().reduce((most, x, i) => Math.max(most, Math.abs(x - data[i])), 0)).toBeLessThan(tolerance);
  }

  test("the samples and their μ-law classes, exactly", async () => {
    const { samples } = await sound();
    expect(samples).toEqual((await expected("signal")).floats());
    expect(muLawEncode(samples)).toEqual((await expected("mulaw")).ints());
  });

  test("the filters", async () => {
    const [filters, bins] = (await expected("mel_filters_26")).shape;
    await expectClose("mel_filters_26", melFilters(filters, 2 * (bins - 1), (await sound()).rate), 1e-6);
  });

  test.each([
    ["mfcc39", "mfcc", true],
    ["logfbank39", "logfbank", true],
    ["logfbank26", "logfbank", false],
    ["logfbank80", "logfbank", false],
  ])("%s", async (name, kind, deltas) => {
    const { rate, samples } = await sound();
    const settings = FeatureConfig.parse({ kind, deltas, filters: (await expected(name)).shape[1] / (deltas ? 3 : 1) });
    await expectClose(name, featuresOf(samples, SpeechConfig.parse({ rate, floor: 0 }), settings), 1e-3);
  });
});
