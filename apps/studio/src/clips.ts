import { InputError, type TaskOptions } from "@reverie/base";
import type { ModelConfig } from "@reverie/checkpoint";
import { parseWorld, renderClip, worldKey } from "@reverie/datasets";
import { DEFAULT_FPS, type Frame, fitFrame, planFootage, probeMedia, readFrames, type Size } from "@reverie/media";
import { likeTraining, withCentreCut } from "@reverie/models/support";
import type { Clip } from "./api.js";

export const WORLD_PREFIX = "synth:";

export interface ClipOptions extends Pick<TaskOptions, "signal"> {
  readonly size: Size;
  /** At most this many. */
  readonly frames: number;
  readonly fps?: number;
  /** The second to start at, or the number of a world's clip. */
  readonly at: number;
}

/** Clips come from the test split, which no model trains on. */
function worldClip(name: string, { size, frames, at }: ClipOptions): Clip {
  const side = Math.max(size.width, size.height);
  const { pixels } = renderClip(parseWorld(name), worldKey(0, "test", Math.floor(at)), { frames, size: side });
  const bytes = side * side * 3;
  const frameAt = (time: number): Frame => ({
    width: side,
    height: side,
    data: pixels.subarray(time * bytes, (time + 1) * bytes),
  });
  return {
    frames: Array.from({ length: frames }, (_, t) => fitFrame(frameAt(t), { size })),
    fps: DEFAULT_FPS,
    notes: [],
  };
}

/** A short clip of a file or of `synth:WORLD`, prepared as the model's own footage was. */
export async function readClip(source: string, model: ModelConfig, options: ClipOptions): Promise<Clip> {
  if (source.startsWith(WORLD_PREFIX)) return worldClip(source.slice(WORLD_PREFIX.length), options);
  const { at: start, ...wanted } = options;
  const notes: string[] = [];
  // A note's remedy is a flag, which the page does not have.
  const onNote = (note: string): void => void notes.push(note.replace(`${source}: `, "").replace(/; [^;]*$/, ""));
  const info = await probeMedia(source, options);
  return likeTraining(model, { ...wanted, start, onNote }, async (like) => {
    const frames: Frame[] = [];
    for await (const { width, height, data } of readFrames(source, withCentreCut(info, like)))
      frames.push({ width, height, data });
    if (frames.length === 0) throw new InputError(`${source}: it has no frames from ${start} s on; start earlier`);
    return { frames, fps: planFootage(info, like).fps, notes };
  });
}
