import { drawCode } from "@reverie/nn";
import {
  compile,
  concat,
  exportOnnx,
  full,
  type Key,
  type OnnxExport,
  type Tensor,
  tensor,
  uniform,
} from "@reverie/tensor";
import { type SpeechConfig, samplesPerCode } from "./config.js";
import type { SpeechNetwork } from "./network/network.js";
import type { WaveNet, WaveNetState } from "./network/wavenet.js";
import { tilesOf } from "./tiles.js";

/** Samples in one run of the graph, at most. More would save little, and take longer to compile. */
const UNROLLED = 8;

/** Draws a WaveNet's samples one after another. */
export class Sampler {
  readonly #config: SpeechConfig;
  readonly #wavenet: WaveNet;
  readonly #network: SpeechNetwork;
  /** Divides a code's samples. */
  readonly #run: number;
  readonly #biases = compile((codes: Tensor, speaker: Tensor) => this.#biasesOf(codes, speaker));
  readonly #advance = compile((state: WaveNetState, biases: Tensor, key: Key, temperature: number) =>
    this.#draw(state, biases, uniform(key, [this.#run]), temperature),
  );

  constructor(network: SpeechNetwork, wavenet: WaveNet, config: SpeechConfig) {
    this.#config = config;
    this.#wavenet = wavenet;
    this.#network = network;
    this.#run = UNROLLED;
    while (samplesPerCode(config) % this.#run !== 0) this.#run--;
  }

  /** codes [t, M], speaker int32 [1] -> the μ-law classes of each code in turn */
  async *classes(codes: Int32Array, speaker: Tensor, key: Key, temperature: number): AsyncGenerator<Int32Array> {
    const [hop, books] = [samplesPerCode(this.#config), this.#network.quantizer.spec.codebooks];
    let state = this.#wavenet.start(1);
    for (const { from, length, keepFrom, keepTo } of tilesOf(codes.length / books, this.#config)) {
      const tile = tensor(codes.slice(from * books, (from + length) * books), [1, length, books]);
      const all = await (await this.#biases(tile, speaker)).floats();
      const width = all.length / length;
      for (let code = keepFrom; code < keepTo; code++) {
        const biases = tensor(all.slice((code - from) * width, (code - from + 1) * width), [1, 1, 1, width]);
        const classes = new Int32Array(hop);
        for (let done = 0; done < hop; done += this.#run) {
          const next = await this.#advance(state, biases, key.fold(code * hop + done), temperature);
          classes.set(await next.classes.ints(), done);
          state = next.state;
        }
        yield classes;
      }
    }
  }

  /** `condition.onnx` gives each code's biases, and `wavenet.onnx` makes one sample from those of its code. */
  toOnnx(coded: { codes: Tensor; speaker: Tensor }): OnnxExport[] {
    const { layers, gateWidth } = this.#config.wavenet;
    const step = {
      state: this.#wavenet.start(1),
      biases: full([1, 1, 1, 2 * gateWidth * layers], 0),
      uniform: full([1], 0.5),
    };
    return [
      exportOnnx("condition", ({ codes, speaker }) => ({ biases: this.#biasesOf(codes, speaker) }), coded),
      exportOnnx(
        "wavenet",
        ({ state, biases, uniform }) => ({ next: this.#draw(state, biases, uniform, 1).state }),
        step,
      ),
    ];
  }

  async dispose(): Promise<void> {
    await this.#biases.dispose();
    await this.#advance.dispose();
  }

  /** codes [1, t, M] -> every layer's biases side by side, [1, t, 1, layers · 2G] */
  #biasesOf(codes: Tensor, speaker: Tensor): Tensor {
    return concat(this.#wavenet.biases(this.#network.condition(this.#network.quantizer.decode(codes), speaker)), -1);
  }

  /** One sample for each of the uniforms. */
  #draw(state: WaveNetState, biases: Tensor, uniforms: Tensor, temperature: number): ReturnType<WaveNet["advance"]> {
    const choose = (logits: Tensor, i: number): Tensor =>
      drawCode(logits, uniforms.slice(0, i, i + 1), { temperature });
    return this.#wavenet.advance(state, biases.split(this.#wavenet.layers.length, -1), uniforms.size, choose);
  }
}
