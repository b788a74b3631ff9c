import { mapOverRanks, type TaskOptions } from "@reverie/base";
import { isPause, phoneTier, type SoundWindow } from "@reverie/datasets";
import { crossEntropy } from "@reverie/nn";
import { compile, type Tensor } from "@reverie/tensor";
import { CODES_PER_SECOND, samplesPerCode } from "../config.js";
import type { SpeechBatch } from "../loss.js";
import type { SpeechVqVae } from "../speech.js";
import { batchOf, realFrames, realSamples, speakerOf } from "./batches.js";
import { USUAL_WINDOW } from "./presets.js";

const BATCH = 4;

/** What a model makes of one window, without the zeros that follow a short clip. */
export interface Observation {
  readonly speaker?: string;
  /** [t, D], and [t, M] */
  readonly latents: Float32Array;
  readonly codes: Int32Array;
  /** Standardized, [frames, F] each. */
  readonly target: Float32Array;
  readonly decoded: Float32Array;
  /** The phone at the middle of each code, where a TextGrid gives one. */
  readonly phones: readonly (string | undefined)[];
  /** For a WaveNet: each sample's class, and its cost given the true ones before it. */
  readonly classes?: Int32Array;
  readonly bits?: Float32Array;
}

/** Without stress digits, and with one name for all kinds of pause. */
function phonesOf({ clip, start }: SoundWindow, steps: number, rate: number): (string | undefined)[] {
  const intervals = phoneTier(clip.tiers)?.intervals ?? [];
  return Array.from({ length: steps }, (_, i) => {
    const time = start / rate + (i + 0.5) / CODES_PER_SECOND;
    const text = intervals.find((interval) => interval.start <= time && time < interval.end)?.text;
    return text !== undefined && isPause(text) ? "sil" : text?.replace(/(?<=[A-Za-z])[012]$/, "");
  });
}

/** Runs a model over windows of the usual length. It follows the weights as they change. */
export class Observer {
  readonly #model: SpeechVqVae;
  readonly #run = compile((batch: SpeechBatch) => this.#trace(batch), { weights: "changing" });

  constructor(model: SpeechVqVae) {
    this.#model = model;
  }

  /** In a window. */
  get samples(): number {
    return USUAL_WINDOW * samplesPerCode(this.#model.config);
  }

  /** Gives what `summarize` keeps of each window. The ranks share the work. */
  async observe<T>(
    windows: readonly SoundWindow[],
    summarize: (seen: Observation) => T,
    task: TaskOptions = {},
  ): Promise<T[]> {
    const groups = Array.from({ length: Math.ceil(windows.length / BATCH) }, (_, i) =>
      windows.slice(i * BATCH, (i + 1) * BATCH),
    );
    const results = await mapOverRanks(groups, async (group, i) => {
      task.signal?.throwIfAborted();
      task.onProgress?.({ task: "scoring", done: i * BATCH, total: windows.length });
      return (await this.#observeGroup(group)).map(summarize);
    });
    return results.flat();
  }

  dispose(): Promise<void> {
    return this.#run.dispose();
  }

  #trace({
    input,
    output,
    speakers,
    classes,
  }: SpeechBatch): Record<"latents" | "codes" | "target" | "decoded", Tensor> & { bits?: Tensor } {
    const { network } = this.#model;
    const latents = network.encode(input);
    const { codes } = network.quantizer.quantize(latents);
    // The decoders get nothing of the window but its codes and its speaker.
    const condition = network.condition(network.quantizer.decode(codes), speakers);
    const seen = { latents, codes, target: network.outputScaler.apply(output), decoded: network.decode(condition) };
    if (!network.wavenet || !classes) return seen;
    const logits = network.wavenet.forward(classes, network.wavenet.biases(condition));
    return { ...seen, bits: crossEntropy(logits, classes).div(Math.LN2) };
  }

  async #observeGroup(group: readonly SoundWindow[]): Promise<Observation[]> {
    const { config } = this.#model;
    const hop = samplesPerCode(config);
    // One shape for all groups, so that the last does not compile again.
    const batch = batchOf(
      this.#model,
      Array.from({ length: BATCH }, (_, i) => group[i % group.length]),
      USUAL_WINDOW,
    );
    const seen = await this.#run(batch);
    const observations: Observation[] = [];
    for (const [i, window] of group.entries()) {
      const samples = realSamples(window, this.samples);
      const frames = realFrames(samples, hop);
      const steps = (frames + 1) / 2;
      const span = (x: Tensor, length: number): [number, number] => {
        const each = x.size / BATCH;
        return [i * each, i * each + (length * each) / x.shape[1]];
      };
      const floats = async (x: Tensor, length: number): Promise<Float32Array> =>
        (await x.floats()).slice(...span(x, length));
      const ints = async (x: Tensor, length: number): Promise<Int32Array> => (await x.ints()).slice(...span(x, length));
      observations.push({
        speaker: speakerOf(window.clip),
        latents: await floats(seen.latents, steps),
        codes: await ints(seen.codes, steps),
        target: await floats(seen.target, frames),
        decoded: await floats(seen.decoded, frames),
        phones: phonesOf(window, steps, config.rate),
        classes: batch.classes && (await ints(batch.classes, samples)),
        bits: seen.bits && (await floats(seen.bits, samples)),
      });
    }
    return observations;
  }
}
