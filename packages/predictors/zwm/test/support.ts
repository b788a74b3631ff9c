import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { NdArray } from "@reverie/checkpoint";
import { renderClip } from "@reverie/datasets";
import { cropFrame, type Frame, resizeFrame } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { repository } from "../../../../test/support/shared.js";
import { PRESETS, ZwmPreset } from "../src/node/presets.js";

export async function readZwmPreset(name: string) {
  const { value, source } = await readPreset(PRESETS, name);
  return parseSettings(ZwmPreset, value, source);
}

export const BUNDLED = join(repository, "checkpoints/zwm");

/** The papers' layers at a size that runs at once. */
export const SMALL = { resolution: 32, patchSize: 4, layers: 2, heads: 2, width: 32 };

const backdrop = renderClip("layers", randomKey(5), { frames: 1, size: 96 });

/** A view of one picture in which everything lies `shift` further on than in the view without. */
export function shiftedView(shift = { x: 0, y: 0 }): Frame {
  const whole = { width: 96, height: 96, data: backdrop.pixels };
  return cropFrame(whole, { x: 16 - shift.x, y: 16 - shift.y, width: 64, height: 64 });
}

export function maskOf(width: number, height: number, inside: (x: number, y: number) => boolean) {
  return {
    width,
    height,
    data: new Uint8Array(width * height).map((_, at) => Number(inside(at % width, Math.floor(at / width)))),
  };
}

type Pickled = Readonly<Record<string, NdArray>>;

/** Dictionaries of arrays, as Python 3 pickles NumPy's. */
export function pickleOf(videos: Readonly<Record<string, Pickled>>): Buffer {
  const latin = (text: string) => Buffer.from(text, "latin1");
  const counted = (op: string, count: number) =>
    Buffer.concat([latin(op), new Uint8Array(Uint32Array.of(count).buffer)]);
  const text = (value: string) => [counted("X", value.length), latin(value)];
  const array = ({ shape, dtype, bytes }: NdArray) => [
    latin("cnumpy.core.multiarray\n_reconstruct\ncnumpy\nndarray\nK\x00\x85C\x01b\x87R(K\x01("),
    ...shape.map((length) => counted("J", length)),
    latin("tcnumpy\ndtype\n"),
    ...text({ uint8: "u1", float32: "f4", bool: "b1" }[dtype]),
    latin("\x89\x88\x87R\x89"),
    counted("B", bytes.length),
    bytes,
    latin("tb"),
  ];
  const dict = <T>(entries: Readonly<Record<string, T>>, write: (value: T) => Uint8Array[]) => [
    latin("}("),
    ...Object.entries(entries).flatMap(([name, value]) => [...text(name), ...write(value)]),
    latin("u"),
  ];
  return Buffer.concat([latin("\x80\x03"), ...dict(videos, (arrays) => dict(arrays, array)), latin(".")]);
}

/**
 * Two videos of four frames, 128 × 64, that slide 4 pixels right and 1 down a frame. Each has a track that is always
 * visible, and one that is marked occluded in the first frame and the last.
 */
export function tapVidPickle(): Buffer {
  const times = [0, 1, 2, 3];
  const frames = times.map((t) => resizeFrame(shiftedView({ x: 2 * t, y: t }), { width: 128, height: 64 }).data);
  const tracks = (x: number) => [20, 40].flatMap((y) => times.flatMap((t) => [(x + 4 * t) / 128, (y + t) / 64]));
  const video = (x: number) => ({
    video: new NdArray(Buffer.concat(frames), [4, 64, 128, 3], "uint8"),
    points: NdArray.from(Float32Array.from(tracks(x)), [2, 4, 2]),
    occluded: new NdArray(Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 1), [2, 4], "bool"),
  });
  return pickleOf({ "bike-packing": video(32), dog_2: video(80) });
}
