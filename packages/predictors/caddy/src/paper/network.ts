import type { Frame, Size } from "@reverie/media";
import { clipsToTensor } from "@reverie/media/frames";
import type { Conv2d } from "@reverie/nn";
import { concat, type Key, stack, type Tensor } from "@reverie/tensor";
import type { PaperConfig } from "../config.js";
import type { Network, Tensors } from "../network.js";
import { ActionNetwork, Centroids, type Inferred } from "./actions.js";
import { overTime, sameConv } from "./blocks.js";
import { Decoder } from "./decoder.js";
import { Dynamics } from "./dynamics.js";
import { Encoder, stateOf } from "./encoder.js";

/** An observation [B, 3S, H, W] is S frames, newest first. This puts one more in front, and drops the oldest. */
export function pushFrame(observation: Tensor, frame: Tensor): Tensor {
  return observation.shape[1] === 3 ? frame : concat([frame, observation.slice(1, 0, -3)], 1);
}

/** The network of Menapace et al. (2021). Fields have the names of the original's checkpoints. */
export class PaperNetwork implements Network {
  readonly representation_network: Encoder;
  readonly action_network: ActionNetwork[];
  readonly centroid_estimator: Centroids;
  readonly dynamics_network: Dynamics;
  readonly rendering_network: Decoder;
  /** Only pretraining uses it. */
  readonly state_to_hidden_state_layer: readonly [Conv2d];
  readonly stack: number;

  constructor(config: PaperConfig, size: Size, actions: number, key: Key) {
    this.stack = config.stack;
    this.representation_network = new Encoder(config, key.fold("encoder"));
    this.action_network = Array.from(
      { length: config.ensemble },
      (_, member) => new ActionNetwork(config, actions, key.fold("actions").fold(member)),
    );
    this.centroid_estimator = new Centroids(actions, config.actionDim, key.fold("centroids"));
    this.dynamics_network = new Dynamics(config, size, actions, key.fold("dynamics"));
    this.rendering_network = new Decoder(config, key.fold("decoder"));
    this.state_to_hidden_state_layer = [
      sameConv(config.encoder[2], config.hidden, key.fold("projection"), { bias: true }),
    ];
  }

  get centroids(): Tensor {
    return this.centroid_estimator.estimated_centroids;
  }

  /** The first frame stands in for those before it. */
  async observe(clips: readonly (readonly Frame[])[]): Promise<Tensors[]> {
    return clips[0].map(({ width, height }, t) => {
      const stacks = clips.flatMap((clip) => Array.from({ length: this.stack }, (_, k) => [clip[Math.max(0, t - k)]]));
      return { observation: clipsToTensor(stacks).reshape([clips.length, -1, height, width]) };
    });
  }

  see({ observation }: Tensors, state?: Tensors): Tensors {
    return { ...(state ?? this.dynamics_network.rest(observation.shape[0])), observation };
  }

  advance(state: Tensors, action: Tensor, variation: Tensor): { state: Tensors; frame: Tensor } {
    const encoded = this.representation_network.forward(state.observation);
    const { maps, memory } = this.dynamics_network.forward(stateOf(encoded), concat([action, variation], 1), state);
    const [frame] = this.rendering_network.forward(maps[2]);
    return { state: { ...memory, observation: pushFrame(state.observation, frame) }, frame };
  }

  infer(observations: readonly Tensors[], key?: Key): Pick<Inferred, "logits" | "directions"> {
    const clip = stack(
      observations.map(({ observation }) => observation),
      1,
    );
    const encoded = overTime(clip, (all) => this.representation_network.forward(all));
    const { logits, directions } = this.action_network[0].forward(encoded, key);
    return { logits, directions };
  }
}
