import { InputError, isRecord, requireFormatVersion } from "@reverie/base";
import { readJson } from "@reverie/base/node";
import { type Layout, type Size, toModelPoint } from "@reverie/media";
import { z } from "zod";
import type { Script } from "../controls.js";
import { formatMove, isInside, type Move, requireMoves } from "../moves.js";

const VERSION = 1;
const EXAMPLE = '[[{ "x": 20, "y": 30, "dx": 2, "dy": 0 }], [[22, 30, 2, 0]]]';

const number = z.number();
const WrittenMove = z.union([
  z.strictObject({ x: number, y: number, dx: number, dy: number }),
  z.tuple([number, number, number, number]).transform(([x, y, dx, dy]) => ({ x, y, dx, dy })),
]);

/** `x,y,dx,dy` as it is typed. */
export function parseMove(text: string): Move {
  const parts = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  const move = WrittenMove.safeParse(parts).data;
  if (move) return move;
  throw new InputError(`--move: "${text}" is not x,y,dx,dy; give four numbers, such as 20,30,2,0`);
}

/** A JSON list with each frame's moves, bare or as `{ "version": 1, "frames": […] }`. */
export async function readScript(path: string): Promise<Script> {
  const contents = await readJson(path, `give a file such as ${EXAMPLE}`);
  const { version = VERSION, frames } = isRecord(contents) ? contents : { frames: contents };
  if (typeof version === "number") requireFormatVersion(path, version, VERSION);
  if (version !== VERSION)
    throw new InputError(`${path}: there is no version ${JSON.stringify(version)}; write ${VERSION}`);
  const wrong = (cause: string): InputError =>
    new InputError(`${path}: ${cause}; give a list of moves for each frame, such as ${EXAMPLE}`);
  if (!Array.isArray(frames) || frames.length === 0) throw wrong("holds no list of frames");
  return frames.map((moves: unknown, frame) => {
    if (moves === null) return null;
    if (!Array.isArray(moves)) throw wrong(`frame ${frame + 1} is not a list of moves`);
    return moves.map((written: unknown, index) => {
      const move = WrittenMove.safeParse(written).data;
      if (!move) throw wrong(`move ${index + 1} of frame ${frame + 1} is not the four numbers x, y, dx and dy`);
      return move;
    });
  });
}

/** Moves in pixels of the footage -> in the model's. `place` names the flag or file in messages. */
export function placeMoves(moves: readonly Move[], source: Size, layout: Layout, place: string): Move[] {
  requireMoves(moves, source, place);
  const { region, target } = layout;
  return moves.map((move) => {
    if (!isInside({ x: move.x - region.x, y: move.y - region.y }, region)) {
      const kept = `x from ${region.x} to ${region.x + region.width - 1} and y from ${region.y} to ${region.y + region.height - 1}`;
      const remedy = `the model sees ${kept}; start there, or change that with --crop or --fit`;
      throw new InputError(`${place}: ${formatMove(move)} starts in a part of the frame that is cut off; ${remedy}`);
    }
    const [dx, dy] = [(move.dx * target.width) / region.width, (move.dy * target.height) / region.height];
    return { ...toModelPoint(layout, move), dx, dy };
  });
}
