import type { Clip } from "../../api.js";
import { button, choice, field, fill, h } from "../dom.js";
import { Activity, type Task } from "../parts/activity.js";
import { FootagePicker } from "../parts/footage.js";
import { Overlay, type Stroke } from "../parts/marks.js";
import { ModelPicker } from "../parts/models.js";
import { Sketch } from "../parts/sketch.js";
import { Tile } from "../parts/tile.js";
import { Timeline } from "../parts/timeline.js";
import { type Context, workspace } from "../view.js";
import { type Shot, toolsFor } from "./tools.js";

const TRACKED_FRAMES = 12;

export function dragView(context: Context): HTMLElement {
  let clip: Clip | undefined;
  let strokes: readonly Stroke[] = [];
  let shots: Shot[] = [];

  const activity = new Activity(context.signal);
  const footage = new FootagePicker(context, activity, reload);
  const picker = new ModelPicker(context, changeModel);
  let [tool] = toolsFor(picker.entry.ability);
  const sketch = new Sketch("The frame", (stroke) => redraw([...strokes, stroke].slice(-tool.most)));
  const result = new Tile("The result");
  const marks = new Overlay(result.screen);
  const timeline = new Timeline(context.signal, (time) => show(shots.at(time)));
  const tools = h("div");
  const undo = button("left", "Undo", () => redraw(strokes.slice(0, -1)));
  const clear = button("reset", "Clear", () => redraw([]));

  function show(shot?: Shot): void {
    result.show(shot?.frame, shot?.badge);
    marks.draw(shot?.frame, ...(shot?.marks ?? []));
  }

  async function imagine(task: Task): Promise<void> {
    const model = await picker.open(task);
    const frames = picker.entry.ability === "probe" ? TRACKED_FRAMES : 1;
    clip ??= await footage.read(picker.entry, model, { frames }, task);
    task.signal.throwIfAborted();
    sketch.show(clip.frames[0], strokes);
    if (strokes.length === 0) return show({ frame: clip.frames[0], badge: "waiting for you" });
    const scene = { model, clip: clip.frames, strokes, seed: 0 };
    const total = tool.length(scene);
    timeline.begin(total, clip.fps);
    task.onProgress({ task: "imagining", done: 0 });
    for await (const shot of tool.run(scene, task)) {
      task.signal.throwIfAborted();
      timeline.extend(shots.push(shot));
      task.onProgress({ task: "imagining", done: shots.length, total });
    }
  }

  /** Every change of the strokes starts from the same frame again. */
  function redraw(wanted: readonly Stroke[]): void {
    [strokes, shots] = [wanted, []];
    undo.disabled = clear.disabled = strokes.length === 0;
    sketch.drags = tool.drags;
    sketch.tile.describe(tool.hint);
    sketch.show(clip?.frames[0], strokes);
    result.describe(tool.result);
    timeline.begin(0);
    show();
    void activity.run("loading", imagine);
  }

  function reload(): void {
    clip = undefined;
    redraw([]);
  }

  function changeModel(): void {
    const offered = toolsFor(picker.entry.ability);
    const choose = (name: string): void => {
      tool = offered.find((other) => other.name === name) ?? tool;
      redraw([]);
    };
    [tool] = offered;
    fill(
      tools,
      choice(
        offered.map(({ name }) => name),
        tool.name,
        choose,
      ),
    );
    tools.hidden = offered.length < 2;
    footage.suit(picker.entry);
    reload();
  }

  changeModel();
  const keys = h(
    "p",
    "hint by-keys",
    "With the frame in focus, the arrow keys aim, and ",
    h("kbd", {}, "Enter"),
    " sets each point.",
  );
  return workspace(
    [h("div", "tiles", sketch.tile.element, result.element), timeline.element, activity.element],
    [field("Tool", tools, h("div", "row", undo, clear), keys), picker.element, footage.element],
  );
}
