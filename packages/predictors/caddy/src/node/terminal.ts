import { on } from "node:events";
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { TaskOptions } from "@reverie/base";
import { fileError } from "@reverie/base/node";
import { type Frame, tensorToClips, writeVideo } from "@reverie/media";
import type { Key, Tensor } from "@reverie/tensor";
import { arrowActions } from "../arrows.js";
import type { Caddy } from "../caddy.js";
import { type ActionRow, writeActions } from "./actions-file.js";
import { drawScreen, ENTER, LEAVE } from "./screen.js";

const ACTION_KEYS = "123456789abcdefghijklmnop";
const ARROWS = [
  ["left", "D", "←"],
  ["right", "C", "→"],
  ["up", "A", "↑"],
  ["down", "B", "↓"],
] as const;
const ESCAPE = "\x1b";
/** q, Escape, Ctrl-C and Ctrl-D. */
const QUIT = ["q", ESCAPE, "\x03", "\x04"];
/** One character, or a whole escape sequence. */
const KEY = new RegExp(`${ESCAPE}[[O][\\d;]*[^\\d;]|[^]`, "g");

export interface TerminalOptions extends TaskOptions {
  /** The folder that games are saved in, as game-1.mp4 and game-1.csv, and so on. Earlier ones stay. */
  readonly out: string;
  /** [1, 3, T, H, W]. Default: the model's own openings, a random one for each game. */
  readonly opening?: Tensor;
  readonly key: Key;
}

export interface SavedGame {
  readonly video: string;
  readonly actions: string;
  readonly steps: number;
}

/** The keys on standard input, until it ends or the signal aborts. */
async function* keysPressed(signal?: AbortSignal): AsyncGenerator<string> {
  try {
    for await (const [text] of on(process.stdin.setEncoding("utf8").resume(), "data", { signal, close: ["end"] })) {
      yield* String(text).match(KEY) ?? [];
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    process.stdin.pause();
  }
}

/** Each key's action, and a line that lists them. */
function keyMap({ motions, config }: Caddy): { actions: Map<string, number>; legend: string } {
  const own = [...ACTION_KEYS.slice(0, config.actions)];
  const actions = new Map(own.map((key, k) => [key, k + 1]));
  const arrows = arrowActions(motions);
  const labels = [...own];
  for (const [name, code, sign] of ARROWS) {
    const action = arrows[name];
    if (!action) continue;
    for (const prefix of ["[", "O"]) actions.set(ESCAPE + prefix + code, action);
    labels[action - 1] += ` ${sign}`;
  }
  if (arrows.rest) {
    actions.set(" ", arrows.rest);
    labels[arrows.rest - 1] += " space";
  }
  return { actions, legend: [...labels, "0 new game", "q quit"].join("   ") };
}

async function saveGame(
  out: string,
  frames: readonly Frame[],
  rows: readonly ActionRow[],
  fps?: number,
): Promise<SavedGame> {
  let number = 1;
  const path = (extension: string): string => join(out, `game-${number}.${extension}`);
  while (existsSync(path("mp4")) || existsSync(path("csv"))) number++;
  await writeActions(path("csv"), rows);
  await writeVideo(path("mp4"), frames, { fps });
  return { video: path("mp4"), actions: path("csv"), steps: frames.length - 1 };
}

/** Plays by the keys on standard input, one frame for each, and draws on standard error if that is a terminal. */
export async function playInTerminal(model: Caddy, options: TerminalOptions): Promise<SavedGame[]> {
  const { stdin, stderr } = process;
  const { out, opening, key } = options;
  const { actions, legend } = keyMap(model);
  const saved: SavedGame[] = [];
  let [frames, rows, games, began]: [Frame[], ActionRow[], number, number] = [[], [], 0, 0];

  const frameOf = async (video: Tensor): Promise<Frame> => (await tensorToClips(video))[0][0];
  const row = (action?: number): ActionRow => ({ frame: rows.length, seconds: (Date.now() - began) / 1000, action });
  const reset = async (): Promise<void> => {
    frames = [await frameOf(await model.reset({ opening, key: key.fold(games++) }))];
    [rows, began] = [[], Date.now()];
  };
  const finish = async (): Promise<void> => {
    if (frames.length > 1) saved.push(await saveGame(out, frames.splice(0), [...rows, row()], model.input.fps));
  };
  const show = (status: string): void => {
    const screen = { width: stderr.columns || 80, height: stderr.rows || 24 };
    if (stderr.isTTY)
      stderr.write(drawScreen(frames[frames.length - 1], [legend, status], screen, stderr.getColorDepth() >= 24));
  };

  await reset();
  // A game must not turn out to be unsavable after it is played.
  await mkdir(out, { recursive: true }).catch((error: unknown) => {
    throw fileError(out, error);
  });
  if (stdin.isTTY) stdin.setRawMode(true);
  if (stderr.isTTY) stderr.write(ENTER);
  try {
    show("each key makes one frame; hold it to keep going");
    for await (const pressed of keysPressed(options.signal)) {
      const action = actions.get(pressed) ?? actions.get(pressed.toLowerCase());
      if (QUIT.includes(pressed.toLowerCase())) break;
      if (action) {
        frames.push(await frameOf(await model.step(action)));
        rows.push(row(action));
        show(`frame ${rows.length}, action ${action}`);
      } else if (pressed === "0") {
        await finish();
        await reset();
        show(saved.length > 0 ? `saved ${saved[saved.length - 1].video}` : "");
      } else if (/^\d$/.test(pressed)) {
        const problem = `there is no action ${pressed}; this model's actions are 1 to ${model.config.actions}`;
        show(problem);
        if (!stderr.isTTY) options.onNote?.(problem);
      }
    }
  } finally {
    if (stderr.isTTY) stderr.write(LEAVE);
    if (stdin.isTTY) stdin.setRawMode(false);
    await finish();
  }
  return saved;
}
