import { readFile } from "node:fs/promises";
import { decodeText, InputError } from "@reverie/base";
import { fileError, writeContents } from "@reverie/base/node";
import { readTables } from "@reverie/datasets";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media";
import type { Tensor } from "@reverie/tensor";
import type { ArrowActions } from "../arrows.js";
import type { Caddy } from "../caddy.js";

/** A frame, and the action that leads from it to the next. The last frame has none, nor one without the figure. */
export interface ActionRow {
  readonly frame: number;
  readonly seconds: number;
  readonly action?: number;
  readonly direction?: readonly number[];
  /** Which of several clips the frame is in, counted from 1. */
  readonly clip?: number;
}

/** Labels each frame of a video, which comes as runs [1, 3, n, H, W]. */
export async function* labelFrames(model: Caddy, runs: AsyncIterable<Tensor>, fps: number): AsyncGenerator<ActionRow> {
  let [frame, known]: [number, Frame[]] = [0, []];
  for await (const run of runs) {
    const history = Math.max(0, known.length - 1);
    const frames = [...known, ...(await tensorToClips(run))[0]];
    known = frames.slice(-model.input.frames);
    if (frames.length < 2) continue;
    const { actions, directions, seen } = await model.inferActions(clipsToTensor([frames]), { history });
    for (const [t, action] of actions[0].entries()) {
      yield { frame, seconds: frame / fps, ...(seen[0][t] && { action, direction: directions[0][t] }) };
      frame++;
    }
  }
  yield { frame, seconds: frame / fps };
}

export async function writeActions(path: string, rows: readonly ActionRow[]): Promise<void> {
  const dimensions = [...(rows.find(({ direction }) => direction)?.direction?.keys() ?? [])];
  const hasClips = rows.some(({ clip }) => clip !== undefined);
  const short = (value?: number): string => (value === undefined ? "" : String(Number(value.toFixed(4))));
  const lines = [
    [...(hasClips ? ["clip"] : []), "frame", "seconds", "action", ...dimensions.map((d) => `direction${d + 1}`)],
    ...rows.map(({ clip, frame, seconds, action, direction }) =>
      [...(hasClips ? [clip] : []), frame, seconds, action, ...dimensions.map((d) => direction?.[d])].map(short),
    ),
  ];
  await writeContents(path, lines.map((line) => `${line.join(",")}\n`).join(""));
}

function wholeNumber(text: string, place: string, count: number, names: readonly string[] = []): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= count) return Number(text);
  const actions = [`1 to ${count}`, ...names].join(", ");
  throw new InputError(`${place}: there is no action "${text}"; this model's actions are ${actions}`);
}

async function readActionsFile(path: string, count: number): Promise<number[]> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError(path, error);
  });
  for (const { rows } of readTables(decodeText(bytes), path)) {
    const columnIn = (cells: readonly string[]): number => cells.findIndex((cell) => /^actions?$/i.test(cell));
    const header = rows.findLastIndex(({ cells }) => columnIn(cells) >= 0);
    if (header < 0) continue;
    const column = columnIn(rows[header].cells);
    return rows.slice(header + 1).flatMap(({ line, cells }) => {
      // Spreadsheets and pandas write a column with a gap in it as 2.0 or 2,0.
      return cells[column] ? [wholeNumber(cells[column].replace(/[.,]0+$/, ""), `${path}:${line}`, count)] : [];
    });
  }
  throw new InputError(`${path}: has no column named "action"; name a file that \`play\` or \`actions\` wrote`);
}

function numberOrName(text: string, count: number, names: ArrowActions): number {
  const named = Object.entries(names).find(([name]) => name === text.toLowerCase());
  return named?.[1] ?? wholeNumber(text, "--actions", count, Object.keys(names));
}

/**
 * Reads a list such as "1,1,3" or "2x10,leftx5", or the `action` column of a CSV file. `count` is the model's actions,
 * and `names` the directions that some of them have.
 */
export async function readActions(given: string, count: number, names: ArrowActions = {}): Promise<number[]> {
  const actions = /\.(csv|tsv)$/i.test(given.trim())
    ? await readActionsFile(given.trim(), count)
    : given.split(/[\s,;]+/).flatMap((item) => {
        const [, action = item, times = 1] = /^(\w+)[x×*](\d{1,6})$/i.exec(item) ?? [];
        return item ? new Array<number>(Number(times)).fill(numberOrName(action, count, names)) : [];
      });
  if (actions.length === 0)
    throw new InputError(`--actions: "${given}" holds none; give numbers from 1 to ${count}, such as 1,1,2`);
  return actions;
}
