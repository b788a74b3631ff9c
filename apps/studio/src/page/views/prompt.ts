import type { Frame } from "@reverie/media/frames";
import type { ModelInfo } from "@reverie/player";
import { button, field, fill, h, icon } from "../dom.js";
import { Activity, type Task } from "../parts/activity.js";
import { ModelPicker } from "../parts/models.js";
import { Tile } from "../parts/tile.js";
import { Timeline } from "../parts/timeline.js";
import { type Context, workspace } from "../view.js";

const CLIPS = 4;
const SUGGESTIONS = 4;
/** Steps of this share through a sorted list land far from each other. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

function suggestionsOf({ prompts = [] }: ModelInfo): string[] {
  const places = Array.from({ length: SUGGESTIONS }, (_, i) => Math.floor(((i * GOLDEN_SHARE) % 1) * prompts.length));
  return [...new Set(places.flatMap((place) => prompts.at(place) ?? []))];
}

export function promptView(context: Context): HTMLElement {
  let [seed, clips]: [number, (readonly Frame[])[]] = [0, []];
  let described: ModelInfo | undefined;

  const activity = new Activity(context.signal);
  const refresh = (): void => void activity.run("imagining", generate);
  const input = h("input", { type: "text", ariaLabel: "Prompt", maxLength: 1000, required: true, autocomplete: "off" });
  const picker = new ModelPicker(context, () => {
    input.value = "";
    refresh();
  });
  const tiles = Array.from({ length: CLIPS }, (_, i) => new Tile(`Sample ${i + 1}`));
  const [chips, words] = [h("div", "chips"), h("p", "hint words")];
  const timeline = new Timeline(context.signal, (time) => {
    for (const [i, tile] of tiles.entries()) tile.show(clips.at(i)?.at(time));
  });

  function describe(info: ModelInfo): void {
    const suggestions = suggestionsOf(info);
    const chip = (text: string): HTMLElement => {
      const onclick = (): void => {
        input.value = text;
        refresh();
      };
      return h("button", { type: "button", onclick }, text);
    };
    fill(chips, ...suggestions.map(chip));
    fill(words, info.words?.toSorted().join(", "));
    input.placeholder = suggestions.at(0) ?? "";
    input.value ||= input.placeholder;
  }

  async function generate(task: Task): Promise<void> {
    clips = [];
    timeline.begin(0);
    for (const tile of tiles) {
      tile.show(undefined);
      tile.describe("");
    }
    const model = await picker.open(task);
    if (model.info !== described) describe(model.info);
    described = model.info;
    const job = { task: "prompt", prompt: input.value, count: CLIPS, seed } as const;
    for await (const { frames, caption = "" } of model.run(job, task)) tiles[clips.push(frames) - 1].describe(caption);
    timeline.begin(clips[0].length, model.info.input.fps);
    timeline.extend(clips[0].length);
  }

  const submit = h("button", { type: "submit", className: "primary" }, icon("play"), "Generate");
  const form = h("form", "ask", input, submit);
  form.onsubmit = (event) => {
    event.preventDefault();
    refresh();
  };
  const again = (): void => {
    seed++;
    refresh();
  };
  refresh();
  return workspace(
    [form, chips, h("div", "tiles small", ...tiles.map(({ element }) => element)), timeline.element, activity.element],
    [field("Samples", button("shuffle", "Other samples", again)), field("Words that it knows", words), picker.element],
  );
}
