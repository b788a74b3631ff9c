import type { PerceptualDistance } from "@reverie/metrics";
import { mse } from "@reverie/nn";
import { concat, type Key, normal, stopGradient, type Tensor } from "@reverie/tensor";
import type { LossResult } from "@reverie/train";
import { type Weights, weighted } from "../objective.js";
import type { GlimpseBatch } from "./glimpse.js";
import type { FigureNetwork } from "./network.js";

/** Makes near looks decode alike. */
const DECODER_NOISE = 0.1;
/** Teaches the dynamics to return to real looks, and keeps them from learning a short video by heart. */
const DYNAMICS_NOISE = 0.3;

export type FigureBatch = {
  /** Single frames. */
  readonly stills: GlimpseBatch;
  /** The background in the stills' windows, [N, 4, h, w]. The last channel is 0 beyond the frame. */
  readonly backdrops: Tensor;
  /** T successive glimpses of B figures, time first. `position` keeps those axes apart: [T, B, 2]. */
  readonly clips: GlimpseBatch;
};

/** Redraws each still's window from its look. Nothing else is scored, so all the effort goes to what moves. */
function drawingLosses(network: FigureNetwork, batch: FigureBatch, key: Key, perceptual?: PerceptualDistance) {
  const { pixels, offset } = batch.stills;
  const [real, cover] = pixels.split([3, 1], 1);
  const [backdrop, inside] = batch.backdrops.split([3, 1], 1);
  const looks = network.encode(pixels, offset);
  const sprites = network.decoder.forward(looks.add(normal(key, looks.shape).mul(DECODER_NOISE)));
  const { picture, opacity } = network.draw(sprites, offset, backdrop);
  const [drawn, target] = [picture, real].map((x) => x.mul(2).sub(1).mul(inside));
  const error = drawn.sub(target);
  return {
    looks,
    // The squared error keeps thin parts, which the absolute error alone would rather leave out.
    reconstruction: error.abs().mean().add(error.square().mean()),
    mask: opacity.sub(cover).mul(inside).square().mean(),
    perceptual: perceptual?.distance(drawn, target).mean(),
  };
}

/** Runs the dynamics freely from each clip's first look, along its real moves. */
function statesLoss(network: FigureNetwork, { pixels, offset, position }: FigureBatch["clips"], key: Key): Tensor {
  const [frames, batch] = position.shape;
  const looks = stopGradient(network.encode(pixels, offset));
  const noise = (name: string, shape: readonly number[]): Tensor => normal(key.fold(name), shape).mul(DYNAMICS_NOISE);
  const [from, to] = [position.slice(0, 0, -1), position.slice(0, 1)].map((places) => places.reshape([-1, 2]));
  const controls = network.controls(to.sub(from), to);
  const [anchorNoise, ...lookNoise] = noise("looks", looks.shape).split(frames, 0);
  let state = { look: looks.slice(0, 0, batch), hidden: network.rest(batch) };
  const anchor = state.look.add(anchorNoise);
  const steps = controls.add(noise("controls", controls.shape)).split(frames - 1, 0);
  const predicted = steps.map((control, t) => {
    state = network.dynamics.forward(state.look.add(lookNoise[t]), state.hidden, anchor, control);
    return state.look;
  });
  return mse(concat(predicted), looks.slice(0, batch));
}

export function figureLoss(
  network: FigureNetwork,
  batch: FigureBatch,
  { weights, perceptual: distance }: { readonly weights: Weights; readonly perceptual?: PerceptualDistance },
  key: Key,
): LossResult {
  const { looks, perceptual, reconstruction, mask } = drawingLosses(network, batch, key.fold("drawing"), distance);
  const states = statesLoss(network, batch.clips, key.fold("states"));
  network.remember(looks, batch.stills.pixels);
  return weighted({ reconstruction, mask, states, ...(perceptual && { perceptual }) }, weights);
}
