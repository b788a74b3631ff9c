// The README's animation: the bundled CADDY model, beside the keys that steer it.
import { arrowActions, Caddy } from "@reverie/caddy";
import { command, main } from "@reverie/command";
import { clipsToTensor, drawArrow, type Frame, frameGrid, tensorToClips, writeVideo } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { z } from "zod";
import { inRepository } from "./timing.js";

const ZOOM = 3;
const GAMES = 2;
const FPS = 12.5;
const KEYS = { up: [0, -1], left: [-1, 0], down: [0, 1], right: [1, 0] } as const;
const ROUTE = ["left", "up", "right", "right", "down", "down", "left", "up"] as const;
const HELD = 6;
const COLOURS = { ground: [26, 26, 35], key: [45, 45, 59], pressed: [109, 93, 240] };

type Direction = keyof typeof KEYS;

function paint(width: number, height: number, colourAt: (x: number, y: number) => ArrayLike<number>): Frame {
  const data = new Uint8Array(width * height * 3);
  for (let i = 0; i < width * height; i++) data.set(colourAt(i % width, Math.floor(i / width)), 3 * i);
  return { width, height, data };
}

function enlarge({ width, height, data }: Frame): Frame {
  return paint(width * ZOOM, height * ZOOM, (x, y) => {
    const start = 3 * (Math.floor(y / ZOOM) * width + Math.floor(x / ZOOM));
    return data.subarray(start, start + 3);
  });
}

function keyboard(side: number, pressed: Direction): Frame {
  const pitch = side / 4;
  const keys = Object.entries(KEYS).map(([name, [dx, dy]]) => {
    return { name, dx, dy, x: side / 2 + dx * pitch, y: side / 2 + (dy < 0 ? -pitch : pitch) / 2 };
  });
  const blank = paint(side, side, (x, y) => {
    const key = keys.find((one) => Math.max(Math.abs(x + 0.5 - one.x), Math.abs(y + 0.5 - one.y)) < 0.45 * pitch);
    return key ? (key.name === pressed ? COLOURS.pressed : COLOURS.key) : COLOURS.ground;
  });
  const reach = pitch / 4;
  return keys.reduce(
    (frame, { x, y, dx, dy }) =>
      drawArrow(frame, { x: x - dx * reach, y: y - dy * reach }, { x: x + dx * reach, y: y + dy * reach }),
    blank,
  );
}

const animation = command({
  summary: "Draw the README's animation",
  options: z.strictObject({ out: z.string().default(inRepository("docs/play.gif")).describe("File to write") }),
  async run({ out }) {
    const model = await Caddy.load(inRepository("checkpoints/caddy"));
    const arrows = arrowActions(model.motions);
    const game = await model.start(clipsToTensor(model.ownOpenings(GAMES, randomKey(0))));
    const frames: Frame[] = [];
    for (const direction of ROUTE.flatMap((key) => Array.from({ length: HELD }, () => key))) {
      const games = (await tensorToClips(await game.step(arrows[direction] ?? 0))).map(([frame]) => enlarge(frame));
      frames.push(frameGrid([keyboard(games[0].height, direction), ...games], { columns: GAMES + 1, gap: 4 }));
    }
    return { out, ...(await writeVideo(out, frames, { fps: FPS })) };
  },
});

await main(animation, { name: "node bench/dist/animation.js", version: "0.1.0" });
