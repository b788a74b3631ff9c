import type { Frame } from "@reverie/media/frames";
import type { ModelInfo } from "@reverie/player";
import { facts, field, fill, h } from "../dom.js";
import { Activity, type Task } from "../parts/activity.js";
import { FootagePicker } from "../parts/footage.js";
import { Overlay, outlined } from "../parts/marks.js";
import { ModelPicker } from "../parts/models.js";
import { formatPsnr } from "../parts/psnr.js";
import { Tile } from "../parts/tile.js";
import { Timeline } from "../parts/timeline.js";
import { type Context, workspace } from "../view.js";

const FRAMES = 32;

interface Coded {
  readonly original: readonly Frame[];
  readonly frames: Frame[];
  readonly maps: Frame[];
  readonly codes: (readonly number[])[];
}

function summary({ codebooks, stride = [1] }: ModelInfo, { original, maps, codes }: Coded): HTMLElement {
  const [{ width, height }] = maps;
  const grid = `${width} × ${height}${stride[0] > 1 ? `, for ${stride[0]} frames` : ""}`;
  if (!codebooks || codes.length === 0) return facts({ Grid: grid });
  const bits = (width * height * codebooks.reduce((sum, size) => sum + Math.log2(size), 0)) / stride[0];
  const used = new Set(codes.flatMap((frame) => frame.map((code, i) => `${i % codebooks.length} ${code}`)));
  return facts({
    Grid: grid,
    "Codes in this clip": `${used.size} of ${codebooks.reduce((sum, size) => sum + size)}`,
    "A frame takes": `${Math.ceil(bits / 8)} bytes`,
    "Smaller by": `${Math.round((original[0].data.length * 8) / bits)}×`,
  });
}

export function tokensView(context: Context): HTMLElement {
  const activity = new Activity(context.signal);
  const refresh = (): void => void activity.run("loading", encode);
  const footage = new FootagePicker(context, activity, refresh);
  const picker = new ModelPicker(context, () => {
    footage.suit(picker.entry);
    refresh();
  });
  const tiles = ["Original", "Reconstruction", "Code map"].map((title) => new Tile(title));
  const [original, rebuilt, map] = tiles;
  const marks = tiles.map(({ screen }) => new Overlay(screen, "marks"));
  const about = h("div");
  let coded: Coded = { original: [], frames: [], maps: [], codes: [] };
  /** Where the pointer is, as shares of the picture's width and height. */
  let pointer: readonly [number, number] | undefined;

  /** Outlines, in all three pictures, every position that has the code under the pointer, and names it. */
  function markCode(time: number): string {
    const [codes, grid] = [coded.codes.at(time), coded.maps.at(time)];
    for (const layer of marks) layer.draw();
    if (!grid) return "";
    if (!codes) return "First three latent channels";
    if (!pointer) return "Point at a code";
    const { width, height } = grid;
    const books = codes.length / (width * height);
    const codeAt = (cell: number): string => codes.slice(cell * books, (cell + 1) * books).join(", ");
    const code = codeAt(Math.floor(pointer[1] * height) * width + Math.floor(pointer[0] * width));
    const cells = Array.from({ length: width * height }, (_, cell) => cell).filter((cell) => codeAt(cell) === code);
    const d = cells.map((cell) => `M${cell % width} ${Math.floor(cell / width)}h1v1h-1z`).join("");
    for (const layer of marks) layer.draw(grid, outlined(d));
    return `Code ${code}, at ${cells.length} of ${width * height}`;
  }

  const timeline = new Timeline(context.signal, (time) => {
    original.show(coded.original.at(time));
    rebuilt.show(coded.frames.at(time));
    map.show(coded.maps.at(time));
    map.describe(markCode(time));
  });

  async function encode(task: Task): Promise<void> {
    coded = { original: [], frames: [], maps: [], codes: [] };
    timeline.begin(0);
    for (const tile of tiles) tile.show(undefined);
    rebuilt.describe("");
    const model = await picker.open(task);
    const { frames, fps } = await footage.read(picker.entry, model, { frames: FRAMES }, task);
    task.signal.throwIfAborted();
    coded = { ...coded, original: frames };
    timeline.begin(frames.length, fps);
    for await (const piece of model.run({ task: "tokens", frames }, task)) {
      coded.frames.push(...piece.frames);
      coded.maps.push(...(piece.maps ?? []));
      coded.codes.push(...(piece.codes ?? []));
      timeline.extend(coded.frames.length);
      task.onProgress({ task: "encoding", done: coded.frames.length, total: frames.length });
    }
    rebuilt.describe(formatPsnr(coded.frames, frames));
    fill(about, summary(model.info, coded));
  }

  for (const { screen } of tiles) {
    const point = (event: PointerEvent): void => {
      const { x, y, width, height } = screen.getBoundingClientRect();
      const share = (value: number): number => Math.max(0, Math.min(0.999, value));
      const isOver = event.type !== "pointerleave" || event.pointerType === "touch";
      pointer = isOver ? [share((event.clientX - x) / width), share((event.clientY - y) / height)] : undefined;
      map.describe(markCode(timeline.time));
    };
    screen.onpointermove = screen.onpointerdown = screen.onpointerleave = point;
  }
  footage.suit(picker.entry);
  refresh();
  return workspace(
    [h("div", "tiles", ...tiles.map(({ element }) => element)), timeline.element, activity.element],
    [picker.element, footage.element, field("Codes", about)],
  );
}
