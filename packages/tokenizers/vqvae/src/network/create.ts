import type { QuantizedNetwork } from "@reverie/quantizers";
import type { Key } from "@reverie/tensor";
import type { VqVaeConfig } from "../config.js";
import { ImageNetwork } from "./image.js";
import { RiverNetwork } from "./river.js";
import { VideoNetwork } from "./video.js";

/** A network's fields spell the names in its original's checkpoints. */
export function createNetwork(config: VqVaeConfig, key: Key): QuantizedNetwork {
  switch (config.architecture) {
    case "video":
      return new VideoNetwork(config, key);
    case "image":
      return new ImageNetwork(config, key);
    case "river":
      return new RiverNetwork(config, key);
  }
}
