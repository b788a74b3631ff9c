import { InputError, type TaskOptions } from "@reverie/base";
import { openCheckpoint } from "@reverie/checkpoint";
import { resolveModelPath } from "@reverie/checkpoint/node";
import { type Frame, resizeToFloats, type Size } from "@reverie/media";
import { compile, type Tensor, tensor } from "@reverie/tensor";
import { openOnnxModel } from "@reverie/tensor/node";
import { I3d } from "../networks/i3d.js";
import { standardize } from "../networks/layers.js";
import { networkName } from "../networks/name.js";
import { ResNet } from "../networks/resnet.js";

const USUAL_SIZE: Size = { width: 224, height: 224 };
const USUAL_CLIP = 16;
/** The file with which VideoGPT computes FVD. */
const FVD_NETWORK = "i3d_pretrained_400";

/** From [-1, 1] to what an ONNX network was trained on. */
const RANGES = {
  signed: (x: Tensor): Tensor => x,
  unit: (x: Tensor): Tensor => x.add(1).mul(0.5),
  bytes: (x: Tensor): Tensor => x.add(1).mul(127.5),
  imagenet: standardize,
};

export interface FeatureOptions extends TaskOptions {
  /** Frames in each sample of a network that takes clips. Default: what an ONNX file fixes, or 16. */
  readonly clipFrames?: number;
  /** The values that an ONNX network takes: "signed" (default) is [-1, 1], "unit" [0, 1] and "bytes" [0, 255]. */
  readonly range?: keyof typeof RANGES;
}

/** Turns frames or clips into the samples of a Fréchet distance. */
export interface FeatureNetwork {
  /** What to call that distance: "fvd" only for FVD's own network, and otherwise such as "frechet-resnet18". */
  readonly name: string;
  /** Frames in one sample: 1 for a network of images. */
  readonly frames: number;
  features(sample: readonly Frame[]): Promise<Float32Array>;
  dispose(): Promise<void>;
}

/** A ResNet or I3D checkpoint, or an ONNX file, by path or `hf:` name. */
export async function openFeatures(source: string, options: FeatureOptions = {}): Promise<FeatureNetwork> {
  const network = networkName(source);
  const name = `frechet-${network}`;
  if (/\.onnx$/i.test(source)) return { name, ...(await openOnnx(source, options)) };
  const checkpoint = await openCheckpoint(source, options);
  if (I3d.isIn(checkpoint)) {
    const i3d = await I3d.load(checkpoint);
    const run = compile((clip: Tensor) => i3d.features(clip));
    return { name: network === FVD_NETWORK ? "fvd" : name, frames: options.clipFrames ?? USUAL_CLIP, ...onFrames(run) };
  }
  if (ResNet.isIn(checkpoint)) {
    const resnet = await ResNet.load(checkpoint);
    const run = compile((clip: Tensor) => resnet.features(clip.reshape(clip.shape.toSpliced(2, 1))));
    return { name, frames: 1, ...onFrames(run) };
  }
  const remedy = `name a ResNet such as hf:timm/resnet18.a1_in1k, ${FVD_NETWORK}.pt, or an .onnx file`;
  throw new InputError(`${source}: holds neither a ResNet nor I3D; ${remedy}`);
}

function onFrames(
  run: ((clip: Tensor) => Promise<Tensor>) & Pick<FeatureNetwork, "dispose">,
  size: Size = USUAL_SIZE,
): Pick<FeatureNetwork, "features" | "dispose"> {
  return { features: async (sample) => (await run(scaleAndCrop(sample, size))).floats(), dispose: run.dispose };
}

async function openOnnx(source: string, options: FeatureOptions): Promise<Omit<FeatureNetwork, "name">> {
  const model = await openOnnxModel(await resolveModelPath(source, options));
  const shape = model.inputs[0]?.shape ?? [];
  const [batch = 1, channels = 3] = shape;
  if (model.inputs.length !== 1 || (shape.length !== 4 && shape.length !== 5) || batch !== 1 || channels !== 3) {
    await model.dispose();
    const found = model.inputs.map((input) => `[${input.shape.map((length) => length ?? "any").join(", ")}]`);
    const remedy = "export it with one input, [1, 3, H, W] or [1, 3, T, H, W]";
    throw new InputError(`${source}: takes ${found.join(" and ") || "nothing"}; ${remedy}`);
  }
  const [height = USUAL_SIZE.height, width = USUAL_SIZE.width] = shape.slice(-2);
  const takesClips = shape.length === 5;
  const prepare = compile((clip: Tensor) =>
    RANGES[options.range ?? "signed"](takesClips ? clip : clip.reshape([1, 3, height, width])),
  );
  const run = async (clip: Tensor): Promise<Tensor> =>
    (await model.run({ [model.inputs[0].name]: await prepare(clip) }))[model.outputs[0].name];
  const dispose = (): Promise<void> => prepare.dispose().then(model.dispose);
  const frames = takesClips ? (shape[2] ?? options.clipFrames ?? USUAL_CLIP) : 1;
  return { frames, ...onFrames(Object.assign(run, { dispose }), { width, height }) };
}

/** As FVD is defined: bilinear without antialiasing or rounding, then the centre. -> [1, 3, T, H, W] in [-1, 1] */
function scaleAndCrop(clip: readonly Frame[], { width, height }: Size): Tensor {
  const values = new Float32Array(3 * clip.length * height * width);
  clip.forEach((frame, time) => {
    const scaled =
      frame.width * height > frame.height * width
        ? { width: Math.ceil(frame.width * (height / frame.height)), height }
        : { width, height: Math.max(height, Math.ceil(frame.height * (width / frame.width))) };
    const pixels = resizeToFloats(frame, scaled, "bilinear-aliased");
    const [left, top] = [scaled.width - width, scaled.height - height].map((excess) => Math.floor(excess / 2));
    for (let channel = 0; channel < 3; channel++) {
      let to = (channel * clip.length + time) * height * width;
      for (let y = top; y < top + height; y++) {
        for (let x = left; x < left + width; x++)
          values[to++] = pixels[(y * scaled.width + x) * 3 + channel] / 127.5 - 1;
      }
    }
  });
  return tensor(values, [1, 3, clip.length, height, width]);
}
