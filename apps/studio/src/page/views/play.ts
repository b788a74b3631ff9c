import { Player, toImageData } from "@reverie/player";
import type { Entry } from "../../api.js";
import { button, choice, field, fill, h, icon } from "../dom.js";
import { fetchRun } from "../host.js";
import { Activity, type Task } from "../parts/activity.js";
import { FootagePicker } from "../parts/footage.js";
import { ModelPicker } from "../parts/models.js";
import { Pad } from "../parts/pad.js";
import { isLive, progressBar, statusText } from "../parts/progress.js";
import { Recorder } from "../parts/recorder.js";
import { Tile } from "../parts/tile.js";
import { type Context, poll, workspace } from "../view.js";

const RATES = [10, 20, 30, 60];
const POLL_MS = 1000;
/** Newer weights start a new game, so they wait until the player has paused for this long. */
const QUIET_MS = 1500;

const key = (name: string): HTMLElement => h("kbd", {}, name);

function hints(): HTMLElement {
  return h(
    "ul",
    "hints",
    h("li", "by-keys", ...["←", "↑", "↓", "→"].map(key), " or ", key("WASD"), " move"),
    h("li", "by-keys", key("1"), "–", key("9"), " act ", key("R"), " resets"),
    h("li", {}, "You can also drag on the picture, or use a gamepad."),
  );
}

/** Keeps `place` saying how a run's training goes, for as long as it goes on. */
function followTraining(context: Context, place: HTMLElement, entry: () => Entry | undefined, text: string): void {
  void poll(POLL_MS, context.signal, async () => {
    const now = entry();
    const run = now?.isRun ? await fetchRun(now, context.signal).catch(() => undefined) : undefined;
    place.hidden = !run || !isLive(run);
    if (run) fill(place, h("p", {}, h("strong", {}, text), h("span", "number", statusText(run))), progressBar(run));
  });
}

function waitForModel(context: Context): HTMLElement {
  const training = h("div", { className: "training", hidden: true });
  const text = "It is studying the video. You can play as soon as it has a first version.";
  const holder = h("div", {}, h("div", "empty", icon("gamepad"), h("p", {}, text), training));
  let waits = true;
  followTraining(context, training, () => (waits ? context.catalog.entries.at(0) : undefined), "Training");
  context.onChange(() => {
    if (!waits || context.entries.length === 0) return;
    waits = false;
    fill(holder, playView(context));
  });
  return holder;
}

function recordButton(context: Context, canvas: HTMLCanvasElement, activity: Activity): HTMLElement {
  let recorder: Recorder | undefined;
  const toggle = (): void => {
    try {
      recorder?.save("reverie-game");
      recorder = recorder ? undefined : new Recorder(canvas);
    } catch (error) {
      activity.fail(error);
    }
    element.classList.toggle("recording", Boolean(recorder));
    fill(element, icon(recorder ? "download" : "record"), recorder ? "Save" : "Record");
  };
  const element = button("record", "Record", toggle);
  // Leaving the view must not lose a recording.
  context.signal.addEventListener("abort", () => recorder && toggle());
  return element;
}

export function playView(context: Context): HTMLElement {
  if (context.entries.length === 0) return waitForModel(context);
  const activity = new Activity(context.signal);
  const refresh = (): void => void activity.run("loading", begin);
  const picker = new ModelPicker(context, refresh);
  const footage = new FootagePicker(context, activity, refresh);
  const tile = new Tile("The game. Steer with the arrow keys.", { caption: false });
  const pad = new Pad();
  const training = h("div", { className: "training", hidden: true });
  let player: Player | undefined;
  let [fps, version, lastFrameAt] = [RATES[1], "", 0];

  function onFrame(frame: ImageData, action?: number): void {
    lastFrameAt = performance.now();
    tile.fit(frame);
    pad.show(action);
    tile.canvas.dispatchEvent(new CustomEvent("reverie-frame", { bubbles: true, detail: { frame, action } }));
  }

  async function begin(task: Task): Promise<void> {
    const { entry } = picker;
    version = entry.version;
    await player?.close();
    const model = await picker.open(task);
    const { openings, input, motions, arrows = {} } = model.info;
    // An imported model has no openings of its own.
    footage.element.hidden = Boolean(openings) && !context.catalog.clips;
    const clip = footage.element.hidden ? undefined : await footage.read(entry, model, { frames: input.frames }, task);
    const seed = Math.trunc(Number(new URLSearchParams(location.search).get("seed"))) || 0;
    const onError = (error: unknown): void => activity.fail(error);
    const opening = clip?.frames.map(toImageData);
    player = await Player.create({ ...task, model, canvas: tile.canvas, fps, seed, opening, onFrame, onError });
    pad.attach(player);
    const missing = (["left", "right", "up", "down"] as const).filter((direction) => !arrows[direction]);
    const lack = motions?.length ? `No action moves ${missing.join(" or ")}` : "Its actions have not been measured";
    if (missing.length > 0) task.onNote(`${lack}. The number keys reach every action.`);
    if (document.activeElement === document.body) tile.canvas.focus({ preventScroll: true });
  }

  const reset = (): void => void activity.run("resetting", async () => void (await player?.reset()));
  const rates = choice(RATES, fps, (value) => {
    fps = value;
    if (player) player.fps = value;
  });
  tile.takeKeys();
  tile.element.classList.add("game");
  footage.element.hidden = true;
  context.signal.addEventListener("abort", () => void player?.close());
  if (context.catalog.mode !== "export") {
    followTraining(context, training, () => picker.entry, "Still learning");
    void poll(POLL_MS, context.signal, async () => {
      if (version && version !== picker.entry.version && performance.now() - lastFrameAt > QUIET_MS) refresh();
    });
  }
  refresh();
  const view = workspace(
    [training, tile.element, h("div", "controls", pad.arrows, hints()), activity.element],
    [
      field("Game", h("div", "row", button("reset", "Reset", reset), recordButton(context, tile.canvas, activity))),
      field("Actions that it found", pad.actions),
      field("Frames a second", rates),
      footage.element,
      picker.element,
    ],
  );
  // After a click, a list or a radio button that kept the focus would take the arrow keys.
  let isByPointer = false;
  view.onpointerdown = view.onkeydown = ({ type }: Event) => {
    isByPointer = type === "pointerdown";
  };
  view.onchange = () => void (isByPointer && tile.canvas.focus({ preventScroll: true }));
  return view;
}
