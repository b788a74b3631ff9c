import { InputError, type TaskOptions } from "@reverie/base";
import { clipsToTensor, type Frame, resizeFrame } from "@reverie/media";
import { frechetDistance, openPerceptual, type PerceptualDistance } from "@reverie/metrics";
import { type FeatureNetwork, openFeatures } from "@reverie/metrics/node";
import { compile, type Tensor } from "@reverie/tensor";
import { frameScores, type Scores } from "./scores.js";

/** The original's FVD counts only whole groups of this many sequences. */
const FVD_GROUP = 16;

const NEEDS = {
  lpips: "needs LPIPS's weights as --perceptual",
  vgg_sim: "needs VGG-19's weights as --vgg",
  fid: "needs FID's Inception network as --inception FILE.onnx",
  fvd: "needs i3d_pretrained_400.pt as --features",
};

/** Each is a path or an `hf:` name. */
export interface NetworkOptions {
  /** LPIPS, in one file or two, or a ResNet, whose scores get its own name. */
  readonly perceptual?: readonly string[];
  /** torchvision's VGG-19. */
  readonly vgg?: string;
  /** FID's Inception network as ONNX, taking [-1, 1]. */
  readonly inception?: string;
  /** I3D, or any other network for a Fréchet distance under its own name. */
  readonly features?: string;
}

/** What a network makes of one sequence: a row of per-frame values, or the real and the drawn samples' features. */
export type Measured = Float32Array[][];

/** One of the scores that need a pretrained network. */
export interface Scorer {
  readonly name: string;
  measure(real: readonly Frame[], drawn: readonly Frame[]): Promise<Measured>;
  scores(sequences: readonly Measured[]): Scores;
  dispose(): Promise<void>;
}

function perFrameScorer(name: string, compare: PerceptualDistance["distance"]): Scorer {
  const images = (video: Tensor): Tensor => video.rearrange("b c t h w -> (b t) c h w");
  const run = compile((a: Tensor, b: Tensor) => compare(images(a), images(b)));
  return {
    name,
    measure: async (real, drawn) => [[await (await run(clipsToTensor([real]), clipsToTensor([drawn]))).floats()]],
    scores: (sequences) =>
      frameScores(
        name,
        sequences.map(([[values]]) => [...values]),
      ),
    dispose: run.dispose,
  };
}

function frechetScorer(name: string, network: FeatureNetwork): Scorer {
  async function samplesOf(clip: readonly Frame[]): Promise<Float32Array[]> {
    // The original stretches frames to a square, where the network would crop them.
    const side = Math.max(clip[0].width, clip[0].height);
    const frames = clip.map((frame) => resizeFrame(frame, { width: side, height: side }, "bilinear-aliased"));
    const samples: Float32Array[] = [];
    while (frames.length >= network.frames) samples.push(await network.features(frames.splice(0, network.frames)));
    return samples;
  }
  return {
    name,
    measure: async (real, drawn) => [await samplesOf(real), await samplesOf(drawn)],
    scores(sequences) {
      const whole = sequences.length - (sequences.length % FVD_GROUP);
      const counted = name === "fvd" && whole > 0 ? sequences.slice(0, whole) : sequences;
      const [real, drawn] = [0, 1].map((set) => counted.flatMap((sequence) => sequence[set]));
      return { [name]: frechetDistance(real, drawn) };
    },
    dispose: network.dispose,
  };
}

/** The scorers whose networks are given, and for each of the original's other keys why it is left out. */
export async function openScorers(
  options: NetworkOptions & TaskOptions,
  frames: number,
): Promise<{ scorers: Scorer[]; leftOut: Record<string, string> }> {
  const { perceptual, vgg, inception, features } = options;
  const scorers: Scorer[] = [];
  if (perceptual?.length) {
    const { name, distance } = await openPerceptual(perceptual, options);
    scorers.push(perFrameScorer(name, distance));
  }
  if (vgg) {
    const { similarity } = await openPerceptual(vgg, options);
    if (!similarity) throw new InputError(`${vgg}: is not VGG-19; name torchvision's weights of it`);
    scorers.push(perFrameScorer("vgg_sim", similarity));
  }
  if (inception) {
    if (!/\.onnx$/i.test(inception))
      throw new InputError(`${inception}: --inception takes an .onnx file; other networks go to --features`);
    scorers.push(frechetScorer("fid", await openFeatures(inception, options)));
  }
  if (features) {
    const network = await openFeatures(features, { ...options, clipFrames: frames });
    scorers.push(frechetScorer(network.name, network));
  }
  const missing = Object.entries(NEEDS).filter(([key]) => !scorers.some(({ name }) => name === key));
  return { scorers, leftOut: Object.fromEntries(missing) };
}
