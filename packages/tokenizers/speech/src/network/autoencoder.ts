import { Conv1d, type ConvLayerOptions, ConvTranspose1d, type Init, normalInit } from "@reverie/nn";
import { type Key, relu, type Tensor } from "@reverie/tensor";
import { columnsOf, framesOf, type SpeechConfig } from "../config.js";

/** He et al. (2015) */
const kaiming: Init = (values, random, fanIn) => normalInit(Math.sqrt(2 / fanIn))(values, random, fanIn);

/** The options of a convolution that keeps the length, unless `changes` say otherwise. */
function layer({ init }: SpeechConfig, changes: Partial<ConvLayerOptions> = {}): ConvLayerOptions {
  return { kernel: 3, padding: 1, init: init === "kaiming" ? kaiming : undefined, ...changes };
}

class ResidualStack {
  readonly units: readonly { readonly conv1: Conv1d; readonly conv2: Conv1d }[];

  constructor(config: SpeechConfig, innerWidth: number, key: Key) {
    const { width, blocks } = config;
    this.units = Array.from({ length: blocks }, (_, i) => ({
      conv1: new Conv1d(width, innerWidth, layer(config, { bias: false }), key.fold(i).fold("conv1")),
      conv2: new Conv1d(
        innerWidth,
        width,
        layer(config, { kernel: 1, padding: 0, bias: false }),
        key.fold(i).fold("conv2"),
      ),
    }));
  }

  /** As in the original, each skip carries the input after its ReLU. */
  forward(x: Tensor): Tensor {
    return this.units.reduce((r, { conv1, conv2 }) => relu(r.add(conv2.forward(relu(conv1.forward(r))))), relu(x));
  }
}

/** Chorowski et al. (2019) */
export class Encoder {
  readonly conv1: Conv1d;
  readonly conv2: Conv1d;
  readonly conv3: Conv1d;
  readonly conv4: Conv1d;
  readonly conv5: Conv1d;
  readonly stack: ResidualStack;
  readonly out: Conv1d;

  constructor(config: SpeechConfig, key: Key) {
    const { width, input, latentWidth } = config;
    this.conv1 = new Conv1d(columnsOf(input), width, layer(config), key.fold("conv1"));
    this.conv2 = new Conv1d(width, width, layer(config), key.fold("conv2"));
    this.conv3 = new Conv1d(width, width, layer(config, { kernel: 4, stride: 2, padding: 2 }), key.fold("conv3"));
    this.conv4 = new Conv1d(width, width, layer(config), key.fold("conv4"));
    this.conv5 = new Conv1d(width, width, layer(config), key.fold("conv5"));
    this.stack = new ResidualStack(config, width, key.fold("stack"));
    this.out = new Conv1d(width, latentWidth, layer(config), key.fold("out"));
  }

  /** [B, F, T] -> [B, D, ⌊T/2⌋ + 1] */
  forward(features: Tensor): Tensor {
    let x = relu(this.conv1.forward(features));
    x = x.add(relu(this.conv2.forward(x)));
    x = relu(this.conv3.forward(x));
    x = x.add(relu(this.conv4.forward(x)));
    x = x.add(relu(this.conv5.forward(x)));
    return this.out.forward(this.stack.forward(x).add(x));
  }
}

export class DeconvolutionalDecoder {
  readonly conv: Conv1d;
  readonly stack: ResidualStack;
  readonly deconv1: ConvTranspose1d;
  readonly deconv2: ConvTranspose1d;
  readonly out: ConvTranspose1d;

  constructor(config: SpeechConfig, key: Key) {
    const { width, innerWidth, latentWidth, speakerWidth, output } = config;
    this.conv = new Conv1d(latentWidth + speakerWidth, width, layer(config), key.fold("conv"));
    this.stack = new ResidualStack(config, innerWidth, key.fold("stack"));
    this.deconv1 = new ConvTranspose1d(width, width, layer(config), key.fold("deconv1"));
    this.deconv2 = new ConvTranspose1d(width, width, layer(config, { padding: 0 }), key.fold("deconv2"));
    this.out = new ConvTranspose1d(width, columnsOf(output), layer(config, { kernel: 2, padding: 0 }), key.fold("out"));
  }

  /** [B, D + S, t] -> [B, F, 2t − 1] */
  forward(condition: Tensor): Tensor {
    const wide = this.conv.forward(condition).rearrange("b c t -> b c t 1");
    let x = this.stack.forward(wide.broadcastTo(wide.shape.with(3, 2)).rearrange("b c t r -> b c (t r)"));
    x = relu(this.deconv2.forward(relu(this.deconv1.forward(x))));
    return this.out.forward(x).slice(2, 0, framesOf(condition.shape[2]));
  }
}
