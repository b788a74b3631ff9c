import type { Mode } from "@reverie/nn";
import { choose, concat, full, type Key, stack, type Tensor } from "@reverie/tensor";
import type { LossSettings } from "../objective.js";
import { drawActions, type Inferred } from "./actions.js";
import { flatten, overTime, timesOf, unflatten } from "./blocks.js";
import { stateOf } from "./encoder.js";
import { type PaperNetwork, pushFrame } from "./network.js";

export interface PassOptions extends Pick<LossSettings, "gumbel" | "variations" | "centroidRate"> {
  /** A scalar. */
  readonly temperature: Tensor;
  readonly key: Key;
  readonly mode?: Mode;
}

/** What the losses need of a pass over a clip [B, T, 3S, H, W]. */
export interface Pass {
  /** The encoder's output for the real observations, and for the redrawn ones, [B, T, C + 1, h, w]. */
  readonly encoded: Tensor;
  readonly reencoded: Tensor;
  /** The action network's output for each of those. */
  readonly inferred: Inferred;
  readonly reinferred: Inferred;
  /** [B, T − 1, K] and [B, T − 1, D] */
  readonly actions: Tensor;
  readonly variations: Tensor;
  /** [B, T − 1, N, h, w] */
  readonly hidden: Tensor;
  /** In pretraining: the real states as hidden maps, [B, T, N, h, w]. */
  readonly projected?: Tensor;
  /** At three scales, the largest first: the last T − 1 frames, or in pretraining all T. */
  readonly frames: readonly Tensor[];
}

/** frames [B, S − 1 + T, 3, H, W] -> observations [B, T, 3S, H, W] */
export function stackFrames(frames: Tensor, count: number): Tensor {
  const length = frames.shape[1] - count + 1;
  return concat(
    Array.from({ length: count }, (_, age) => frames.slice(1, count - 1 - age, count - 1 - age + length)),
    2,
  );
}

/** One graph serves every step, so all members of an ensemble run, and the drawn one's result is taken. */
function infer(
  { action_network: members }: PaperNetwork,
  encoded: Tensor,
  draw: string,
  options: PassOptions,
): Inferred {
  const { key, mode } = options;
  const all = members.map((member) => member.forward(encoded, key.fold(draw), mode));
  if (all.length === 1) return all[0];
  const member = choose(key.fold("member"), all.length, 1).reshape([]);
  const drawn = (name: keyof Inferred): Tensor => stack(all.map((result) => result[name])).take(member);
  return {
    stateMean: drawn("stateMean"),
    stateVariance: drawn("stateVariance"),
    mean: drawn("mean"),
    variance: drawn("variance"),
    directions: drawn("directions"),
    logits: drawn("logits"),
  };
}

/** Both passes begin by encoding the real clip and labelling its steps. */
function label(network: PaperNetwork, clip: Tensor, options: PassOptions) {
  const { key, mode, gumbel, temperature } = options;
  const encoded = overTime(clip, (observations) => network.representation_network.forward(observations, mode));
  const inferred = infer(network, encoded, "direction", options);
  if (mode?.batchStats) network.centroid_estimator.follow(inferred, options.centroidRate);
  const actions = drawActions(inferred.logits, gumbel, temperature, key.fold("gumbel"));
  const { directions } = inferred;
  const variations = options.variations ? directions.sub(actions.matmul(network.centroids)) : full(directions.shape, 0);
  return { encoded, inferred, actions, variations, controls: timesOf(concat([actions, variations], 2)) };
}

/** Predicts each frame from the one before: from real ones for the first `context` steps, and then from its own. */
export function fullPass(network: PaperNetwork, clip: Tensor, context: number, options: PassOptions): Pass {
  const { representation_network: encoder, dynamics_network: dynamics, rendering_network: decoder } = network;
  const { controls, ...labelled } = label(network, clip, options);
  const seen = timesOf(labelled.encoded).slice(0, context);
  let observation = timesOf(clip)[context - 1];
  let memory = dynamics.rest(clip.shape[0]);
  const steps = controls.map((control, t) => {
    const next = dynamics.forward(stateOf(seen[t]), control, memory, options.mode);
    const images = decoder.forward(next.maps[2], options.mode);
    memory = next.memory;
    if (t + 1 >= context) {
      observation = pushFrame(observation, images[0]);
      seen.push(encoder.forward(observation, options.mode));
    }
    return [next.maps[2], ...images];
  });
  const [hidden, ...frames] = steps[0].map((_, i) =>
    stack(
      steps.map((step) => step[i]),
      1,
    ),
  );
  const reencoded = stack(seen, 1);
  return { ...labelled, hidden, frames, reencoded, reinferred: infer(network, reencoded, "redirection", options) };
}

/** Trains encoder and decoder as an autoencoder, while the dynamics run on real states and are not decoded. */
export function pretrainingPass(network: PaperNetwork, clip: Tensor, options: PassOptions): Pass {
  const { representation_network: encoder, dynamics_network: dynamics, rendering_network: decoder } = network;
  const { controls, ...labelled } = label(network, clip, options);
  const [batch] = clip.shape;
  const states = stateOf(labelled.encoded);
  const projected = overTime(states, (all) => network.state_to_hidden_state_layer[0].forward(all));
  const frames = decoder.forward(flatten(projected), options.mode).map((images) => unflatten(images, batch));
  const real = timesOf(states);
  let memory = dynamics.rest(batch);
  const hidden = controls.map((control, t) => {
    const next = dynamics.forward(real[t], control, memory, options.mode);
    memory = next.memory;
    return next.maps[2];
  });
  const before = Array.from({ length: network.stack - 1 }, () => frames[0].slice(1, 0, 1));
  const restacked = stackFrames(concat([...before, frames[0]], 1), network.stack);
  const reencoded = overTime(restacked, (observations) => encoder.forward(observations, options.mode));
  const reinferred = infer(network, reencoded, "redirection", options);
  return { ...labelled, hidden: stack(hidden, 1), projected, frames, reencoded, reinferred };
}
