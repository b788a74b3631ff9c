import type { Frame } from "@reverie/media/frames";
import type { Model } from "@reverie/player";
import type { Entry } from "../../api.js";
import { button, choice, field, fill, h } from "../dom.js";
import { Activity, type Task } from "../parts/activity.js";
import { FootagePicker } from "../parts/footage.js";
import { entryName, kindName, Shelf } from "../parts/models.js";
import { formatPsnr } from "../parts/psnr.js";
import { Tile } from "../parts/tile.js";
import { Timeline } from "../parts/timeline.js";
import { type Context, workspace } from "../view.js";

const LENGTHS = [12, 24, 48];
const FEWEST_GIVEN = 4;

/** One model's future, beside the truth at its own size. */
interface Lane {
  readonly model: Model;
  readonly tile: Tile;
  readonly truth: readonly Frame[];
  readonly frames: Frame[];
}

export function continueView(context: Context): HTMLElement {
  const { signal, entries } = context;
  const firstOfEachKind = entries.filter((entry) => entries.find(({ kind }) => kind === entry.kind) === entry);
  const chosen = new Set(firstOfEachKind.map(({ id }) => id));
  let [length, seed] = [LENGTHS[1], 0];
  let [given, lanes]: [number, Lane[]] = [0, []];

  const activity = new Activity(signal);
  const shelf = new Shelf(signal);
  const refresh = (): void => void activity.run("loading", compare);
  const footage = new FootagePicker(context, activity, refresh);
  const real = new Tile("What happened");
  const tiles = h("div", "tiles", real.element);
  const timeline = new Timeline(signal, (time) => {
    const { truth = [] } = lanes.at(0) ?? {};
    real.show(truth[Math.min(time, truth.length - 1)], time < given ? "given" : time < truth.length ? "" : "ended");
    for (const { tile, frames } of lanes) tile.show(frames.at(time), time < given ? "given" : "imagined");
  });

  async function prepare(task: Task): Promise<void> {
    const wanted = context.entries.filter(({ id }) => chosen.has(id));
    const fresh = wanted.map((entry) => new Tile(entry.world ? kindName(entry) : `${kindName(entry)}: ${entry.name}`));
    lanes = [];
    timeline.begin(0);
    real.show(undefined);
    real.describe("");
    fill(tiles, real.element, ...fresh.map(({ element }) => element));
    shelf.keepOnly(wanted);
    if (wanted.length === 0) throw new Error("Tick at least one model.");
    const models: Model[] = [];
    for (const entry of wanted) models.push(await shelf.get(entry, task));
    const opening = Math.max(FEWEST_GIVEN, ...models.map(({ info }) => info.input.frames));
    // One timeline needs one rate, so the first model's holds for all.
    const asked = { frames: opening + length, fps: models[0].info.input.fps };
    const clips = await Promise.all(wanted.map((entry, i) => footage.read(entry, models[i], asked, task)));
    task.signal.throwIfAborted();
    given = Math.min(opening, ...clips.map(({ frames }) => frames.length));
    lanes = clips.map(({ frames }, i) => ({
      model: models[i],
      tile: fresh[i],
      truth: frames,
      frames: frames.slice(0, given),
    }));
    timeline.begin(given + length, clips[0].fps);
  }

  function score({ model, tile, truth, frames }: Lane): void {
    const future = truth.slice(given);
    const psnr = future.length > 0 && formatPsnr(frames.slice(given, truth.length), future);
    tile.describe([psnr, `on ${model.info.device}`].filter(Boolean).join(" · "));
    const still = future.map(() => truth[given - 1]);
    if (psnr && truth === lanes[0].truth) real.describe(`Repeating a frame: ${formatPsnr(still, future)}`);
  }

  async function compare(task: Task): Promise<void> {
    await prepare(task);
    const imagine = async (lane: Lane): Promise<void> => {
      const job = { task: "continue", opening: [...lane.frames], frames: length, seed } as const;
      for await (const { frames } of lane.model.run(job, task)) {
        lane.frames.push(...frames);
        const ready = Math.min(...lanes.map(({ frames }) => frames.length));
        timeline.extend(ready);
        task.onProgress({ task: "imagining", done: ready - given, total: length });
      }
      score(lane);
    };
    timeline.extend(given);
    task.onProgress({ task: "imagining", done: 0 });
    await Promise.all(lanes.map(imagine));
  }

  const checks = h("div", "checks");
  const check = (entry: Entry): HTMLElement => {
    const onchange = (): void => {
      if (!chosen.delete(entry.id)) chosen.add(entry.id);
      refresh();
    };
    const box = h("input", { type: "checkbox", checked: chosen.has(entry.id), onchange });
    return h("label", {}, box, h("span", {}, entryName(entry)));
  };
  const list = (): void => {
    const labels = context.entries.map(check);
    if (labels.map(({ textContent }) => textContent).join("") !== checks.textContent) fill(checks, ...labels);
  };
  const lengths = choice(LENGTHS, length, (value) => {
    length = value;
    refresh();
  });
  const again = (): void => {
    seed++;
    refresh();
  };

  list();
  context.onChange(list);
  footage.suit(firstOfEachKind.find(({ world }) => world) ?? entries[0]);
  refresh();
  return workspace(
    [tiles, timeline.element, activity.element],
    [
      field("Models", checks),
      footage.element,
      field("Frames to imagine", lengths, button("reset", "Other futures", again, "primary")),
    ],
  );
}
