import { join } from "node:path";
import { renderClip, worldKey } from "@reverie/datasets";
import { type Frame, fitFrame, readImage, writeVideo } from "@reverie/media";
import { randomKey } from "@reverie/tensor";

const WALKER_FPS = 10;
const VIEW = { width: 256, height: 192, fps: 15 };
/** The photograph reaches this far past the view. The camera strays by about half of it, and by a degree. */
const BORDER = 16;
const BEETLE = { stride: 3, reach: 26, changeChance: 0.12 };
const HEADINGS = [0, 0.25, 0.5, 0.75].map((turns) => 2 * Math.PI * turns);

/** The colour of a beetle that faces along x, at a point of its own. Its legs swing with `gait`. */
function beetleAt(x: number, y: number, gait: number): readonly number[] | undefined {
  if (Math.hypot(x - 10, y) < 4.5) return [15, 15, 25];
  if (Math.hypot(x / 11, y / 8) < 1)
    return Math.abs(y) < 0.8 || Math.hypot(Math.abs(x) - 4, Math.abs(y) - 4) < 1.8 ? [15, 15, 25] : [40, 200, 230];
  const swing = (Math.abs(y) - 7) * 0.6 * Math.sin(gait) * Math.sign(y);
  return Math.abs(y) < 13 && [-6, 0, 6].some((leg, i) => Math.abs(x - leg - swing * (-1) ** i) < 1)
    ? [15, 15, 25]
    : undefined;
}

/** A beetle walks about on a photograph, before a camera that shifts, turns and changes its exposure. */
function* shakyFrames(photo: Frame, count: number): Generator<Frame> {
  const { width, height } = VIEW;
  const random = randomKey(1).random();
  const beetle = { x: 0, y: 0, heading: 0, gait: 0, speed: 0 };
  let camera = [0, 0, 0, 0];
  const ahead = (): number[] => [
    beetle.x + beetle.speed * Math.cos(beetle.heading),
    beetle.y + beetle.speed * Math.sin(beetle.heading),
  ];
  const isBlocked = (): boolean => ahead().some((at, axis) => Math.abs(at) > [width, height][axis] / 2 - BEETLE.reach);
  for (let t = 0; t < count; t++) {
    for (let change = random.uniform() < BEETLE.changeChance; change || isBlocked(); change = false) {
      const choice = random.integer(HEADINGS.length + 1);
      Object.assign(beetle, {
        heading: HEADINGS[choice] ?? beetle.heading,
        speed: choice < HEADINGS.length ? BEETLE.stride : 0,
      });
    }
    [beetle.x, beetle.y] = ahead();
    beetle.gait += 0.3 * beetle.speed;
    camera = camera.map((value, i) => 0.85 * value + [1.5, 1.5, 0.004, 0.008][i] * random.normal());
    const [shiftX, shiftY, turn, exposure] = camera;
    const [cos, sin] = [Math.cos(beetle.heading), Math.sin(beetle.heading)];
    const data = new Uint8ClampedArray(width * height * 3);
    for (let i = 0; i < width * height; i++) {
      const [u, v] = [(i % width) - width / 2, Math.floor(i / width) - height / 2];
      const [x, y] = [u - turn * v + shiftX, v + turn * u + shiftY];
      const [dx, dy] = [x - beetle.x, y - beetle.y];
      const colour =
        dx * dx + dy * dy < 300 ? beetleAt(dx * cos + dy * sin, dy * cos - dx * sin, beetle.gait) : undefined;
      const column = Math.min(photo.width - 1.001, Math.max(0, x + photo.width / 2));
      const row = Math.min(photo.height - 1.001, Math.max(0, y + photo.height / 2));
      const [across, down] = [column - Math.floor(column), row - Math.floor(row)];
      for (let c = 0, at = 3 * (Math.floor(row) * photo.width + Math.floor(column)); c < 3; c++, at++) {
        const below = at + 3 * photo.width;
        const top = photo.data[at] * (1 - across) + photo.data[at + 3] * across;
        const bottom = photo.data[below] * (1 - across) + photo.data[below + 3] * across;
        data[3 * i + c] = (colour?.[c] ?? top * (1 - down) + bottom * down) * (1 + exposure);
      }
    }
    yield { width, height, data: new Uint8Array(data.buffer) };
  }
}

/** Writes walker.mp4, one unbroken clip of that world, and shaky.mp4. */
export async function writeVideos(folder: string, photo: string, minutes: number): Promise<object> {
  const { frames, size, pixels } = renderClip("walker", worldKey(1, "train", 0), {
    frames: Math.round(minutes * 60 * WALKER_FPS),
  });
  const bytes = size * size * 3;
  const walker = Array.from({ length: frames }, (_, t) => ({
    width: size,
    height: size,
    data: pixels.subarray(t * bytes, (t + 1) * bytes),
  }));
  const ground = fitFrame(await readImage(photo), {
    size: { width: VIEW.width + 2 * BORDER, height: VIEW.height + 2 * BORDER },
  });
  const files = { walker: join(folder, "walker.mp4"), shaky: join(folder, "shaky.mp4") };
  await writeVideo(files.walker, walker, { fps: WALKER_FPS });
  await writeVideo(files.shaky, shakyFrames(ground, Math.round(minutes * 60 * VIEW.fps)), VIEW);
  return files;
}
