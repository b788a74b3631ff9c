import { InputError } from "@reverie/base";
import { type Tensor, tensor } from "@reverie/tensor";
import { toByte } from "./resample.js";
import { formatSize, sameSize } from "./size.js";
import type { Frame } from "./types.js";

/** B clips of T frames -> [B, 3, T, H, W] in [-1, 1] */
export function clipsToTensor(clips: readonly (readonly Frame[])[]): Tensor {
  const first = clips.at(0)?.at(0);
  if (!first) throw new InputError("there are no frames to make a tensor of");
  const { length } = clips[0];
  if (clips.some((clip) => clip.length !== length || clip.some((frame) => !sameSize(frame, first)))) {
    throw new InputError(`the clips of a tensor must be alike; bring each to ${length} frames of ${formatSize(first)}`);
  }
  const pixels = first.width * first.height;
  const values = new Float32Array(clips.length * 3 * length * pixels);
  let to = 0;
  for (const clip of clips) {
    for (let channel = 0; channel < 3; channel++) {
      for (const { data } of clip) {
        for (let pixel = 0; pixel < pixels; pixel++) values[to++] = data[pixel * 3 + channel] / 127.5 - 1;
      }
    }
  }
  return tensor(values, [clips.length, 3, length, first.height, first.width]);
}

/** [B, C, T, H, W] in [-1, 1] -> B clips of T frames. One channel is grey; values outside the range are clamped. */
export async function tensorToClips(video: Tensor): Promise<Frame[][]> {
  const [batch, channels, length, height, width] = video.shape;
  if (video.shape.length !== 5 || (channels !== 1 && channels !== 3)) {
    throw new InputError(`a video tensor is [B, C, T, H, W] with 1 or 3 channels, not [${video.shape.join(", ")}]`);
  }
  const values = await video.floats();
  const pixels = width * height;
  const frameAt = (clip: number, time: number): Frame => {
    const data = new Uint8Array(pixels * 3);
    for (let channel = 0; channel < 3; channel++) {
      const from = ((clip * channels + (channel % channels)) * length + time) * pixels;
      for (let pixel = 0; pixel < pixels; pixel++)
        data[pixel * 3 + channel] = toByte((values[from + pixel] + 1) * 127.5);
    }
    return { width, height, data };
  };
  return Array.from({ length: batch }, (_, clip) => Array.from({ length }, (_, time) => frameAt(clip, time)));
}
