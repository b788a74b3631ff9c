import type { Key } from "@reverie/tensor";
import type { VqVaeConfig } from "../config.js";
import { ImageNetwork } from "./image.js";
import type { Network } from "./network.js";
import { RiverNetwork } from "./river.js";
import { VideoNetwork } from "./video.js";

export function createNetwork(config: VqVaeConfig, key: Key): Network {
  switch (config.architecture) {
    case "video":
      return new VideoNetwork(config, key);
    case "image":
      return new ImageNetwork(config, key);
    case "river":
      return new RiverNetwork(config, key);
  }
}
