import { InputError } from "@reverie/base";
import { type Layout, layOut, requireInside } from "./layout.js";
import type { Filter, FootageOptions } from "./options.js";
import { parseFootage } from "./parse.js";
import { resizeFrame } from "./resample.js";
import { sameSize } from "./size.js";
import type { Box, Frame, Size } from "./types.js";

function blank({ width, height }: Size, level: number): Frame {
  return { width, height, data: new Uint8Array(width * height * 3).fill(level) };
}

function paste(picture: Frame, canvas: Frame, x: number, y: number): void {
  const rowBytes = picture.width * 3;
  for (let row = 0; row < picture.height; row++) {
    canvas.data.set(picture.data.subarray(row * rowBytes, (row + 1) * rowBytes), ((y + row) * canvas.width + x) * 3);
  }
}

export function cropFrame(frame: Frame, box: Box): Frame {
  requireInside(box, frame);
  if (sameSize(box, frame)) return frame;
  const result = blank(box, 0);
  for (let row = 0; row < box.height; row++) {
    const from = ((box.y + row) * frame.width + box.x) * 3;
    result.data.set(frame.data.subarray(from, from + box.width * 3), row * box.width * 3);
  }
  return result;
}

export function applyLayout(frame: Frame, { region, target, size }: Layout, filter?: Filter): Frame {
  const scaled = resizeFrame(cropFrame(frame, region), target, filter);
  if (sameSize(target, size)) return scaled;
  const padded = blank(size, 0);
  paste(scaled, padded, target.x, target.y);
  return padded;
}

/** Applies `crop`, `size`, `fit` and `filter` to a frame in memory. */
export function fitFrame(frame: Frame, options: FootageOptions): Frame {
  const footage = parseFootage(options);
  return applyLayout(frame, layOut(frame, footage), footage.filter);
}

export interface GridOptions {
  /** By default, as many as make the grid about square. */
  readonly columns?: number;
  /** White pixels between cells; 2 by default. */
  readonly gap?: number;
}

/** Pictures in rows, left to right. Cells are as large as the largest picture. */
export function frameGrid(frames: readonly Frame[], options: GridOptions = {}): Frame {
  const { columns = Math.ceil(Math.sqrt(frames.length)), gap = 2 } = options;
  if (frames.length === 0) throw new InputError("a grid needs at least one picture");
  if (!Number.isInteger(columns) || columns < 1 || !Number.isInteger(gap) || gap < 0) {
    throw new InputError(`a grid cannot have ${columns} columns and a gap of ${gap}; give whole numbers`);
  }
  const across = frames.reduce((most, { width }) => Math.max(most, width), 0) + gap;
  const down = frames.reduce((most, { height }) => Math.max(most, height), 0) + gap;
  const width = Math.min(columns, frames.length) * across - gap;
  const grid = blank({ width, height: Math.ceil(frames.length / columns) * down - gap }, 255);
  for (const [index, frame] of frames.entries()) {
    paste(frame, grid, (index % columns) * across, Math.floor(index / columns) * down);
  }
  return grid;
}

/** Clips playing side by side. Shorter ones hold their last frame. */
export function clipGrid(clips: readonly (readonly Frame[])[], options: GridOptions = {}): Frame[] {
  if (clips.some((clip) => clip.length === 0)) throw new InputError("every clip of a grid needs at least one frame");
  const length = clips.reduce((most, clip) => Math.max(most, clip.length), 0);
  return Array.from({ length }, (_, time) => {
    const cells = clips.map((clip) => clip[Math.min(time, clip.length - 1)]);
    return frameGrid(cells, options);
  });
}
