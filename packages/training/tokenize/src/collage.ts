import { type Key, type Shape, type Tensor, tensor } from "@reverie/tensor";

/** Pixels that differ by less than the first of these are noise and left out; from the second on they are opaque. */
const [FAINT, SOLID] = [0.1, 0.3];
/** How far a cut-out moves, as a share of the frame. */
const REACH = 0.3;

/** The batch as it came. Fresh memory for each would make training wait a third longer for the collage. */
let original = new Float32Array();

/**
 * Into a share of the clips of [B, 3, T, H, W], pastes what the next clip has and they lack, moved, tinted and maybe
 * flipped. A fixed camera sees few figures, which a tokenizer would learn by heart. This makes new ones, while the
 * background, which is worth learning by heart, stays as it is. The result takes over the values of `video`.
 */
export async function collage(video: Tensor, share: number, key: Key): Promise<Tensor> {
  const [batch, , frames, height, width] = video.shape;
  const result = await video.floats();
  if (original.length !== result.length) original = new Float32Array(result.length);
  original.set(result);
  const plane = frames * height * width;
  const random = key.random();
  for (let clip = 0; clip < batch; clip++) {
    if (random.uniform(0, 1) >= share) continue;
    const [own, other] = [clip, (clip + 1) % batch].map((index) => index * 3 * plane);
    const [down, right] = [height, width].map((side) => Math.round(side * random.uniform(-REACH, REACH)));
    const [mirrored, upturned] = [random.integer(2) === 1, random.integer(2) === 1];
    const [contrast, brightness] = [random.uniform(0.5, 1.1), random.uniform(-0.3, 0.3)];
    const tint = [0, 1, 2].map(() => brightness + random.uniform(-0.12, 0.12));
    const pasting = { own, other, down, right, mirrored, upturned, contrast, tint };
    for (let frame = 0; frame < frames; frame++) paste(original, result, video.shape, frame, pasting);
  }
  return tensor(result, video.shape);
}

interface Pasting {
  /** Where the clip that receives, and the clip that gives, begin. */
  readonly own: number;
  readonly other: number;
  readonly down: number;
  readonly right: number;
  readonly mirrored: boolean;
  readonly upturned: boolean;
  readonly contrast: number;
  readonly tint: readonly number[];
}

/** Training waits for this, so it is kept to plain loops. */
function paste(values: Float32Array, result: Float32Array, shape: Shape, frame: number, pasting: Pasting): void {
  const { own, other, down, right, mirrored, upturned, contrast, tint } = pasting;
  const [, , frames, height, width] = shape;
  const plane = frames * height * width;
  const end = Math.min(width, width - right);
  for (let row = Math.max(0, -down); row < Math.min(height, height - down); row++) {
    const source = (frame * height + (upturned ? height - 1 - row : row)) * width;
    const target = (frame * height + row + down) * width + right;
    for (let column = Math.max(0, -right); column < end; column++) {
      const from = source + (mirrored ? width - 1 - column : column);
      let difference = 0;
      for (let at = from; at < 3 * plane; at += plane) {
        difference = Math.max(difference, Math.abs(values[other + at] - values[own + at]));
      }
      if (difference <= FAINT) continue;
      const opacity = Math.min(1, (difference - FAINT) / (SOLID - FAINT));
      for (let channel = 0; channel < 3; channel++) {
        const to = own + channel * plane + target + column;
        const colour = Math.max(-1, Math.min(1, contrast * values[other + channel * plane + from] + tint[channel]));
        result[to] += opacity * (colour - values[to]);
      }
    }
  }
}
