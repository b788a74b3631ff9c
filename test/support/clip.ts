import { writeVideo } from "../../packages/data/media/dist/index.js";

const SIDE = 32;

/** A small video of coloured bands that slide sideways, at 10 frames a second. */
export async function writeClip(path: string, frames = 60) {
  const frame = (t: number) => ({
    width: SIDE,
    height: SIDE,
    data: Uint8Array.from({ length: SIDE * SIDE * 3 }, (_, i) => {
      const [x, y, channel] = [Math.floor(i / 3) % SIDE, Math.floor(i / 3 / SIDE), i % 3];
      return 128 + 120 * Math.sin((x + 2 * t) / 5 + (y * channel) / 9);
    }),
  });
  await writeVideo(
    path,
    Array.from({ length: frames }, (_, t) => frame(t)),
    { fps: 10 },
  );
}
