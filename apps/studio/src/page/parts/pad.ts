import type { Control, Direction, ModelInfo, Player } from "@reverie/player";
import { type Child, fill, h, icon } from "../dom.js";

const DIRECTIONS: readonly Direction[] = ["up", "left", "down", "right"];
/** Pixels a frame below which an action is shown as standing still. */
const STILL = 0.25;

/** Buttons that act for as long as they are held: one for each direction, and one for each action. */
export class Pad {
  readonly arrows = h("div", { className: "pad", role: "group", ariaLabel: "Directions" });
  readonly actions = h("div", { className: "actions", role: "group", ariaLabel: "Actions" });
  #buttons: { readonly action?: number; readonly button: HTMLButtonElement }[] = [];

  constructor() {
    this.attach();
  }

  attach(player?: Player): void {
    const { arrows = {}, actions = 0, motions = [] }: Partial<ModelInfo> = player?.info ?? {};
    const hold = (
      control: Control,
      properties: Partial<HTMLButtonElement>,
      ...children: Child[]
    ): HTMLButtonElement => {
      const button = h("button", { type: "button", ...properties }, ...children);
      button.onpointerdown = ({ pointerId }) => {
        button.setPointerCapture(pointerId);
        player?.press(control);
      };
      button.onkeydown = ({ key }) => void ((key === " " || key === "Enter") && player?.press(control));
      button.onkeyup = ({ key }) => void ((key === " " || key === "Enter") && player?.release(control));
      button.onlostpointercapture = button.onblur = () => player?.release(control);
      button.oncontextmenu = (event) => event.preventDefault();
      return button;
    };
    const directions = DIRECTIONS.map((direction) => {
      const action = arrows[direction];
      const title = action ? `Move ${direction}` : `No action moves ${direction}`;
      return {
        action,
        button: hold(direction, { className: direction, title, ariaLabel: title, disabled: !action }, icon(direction)),
      };
    });
    const numbered = Array.from({ length: actions }, (_, i) => {
      const { dx = 0, dy = 0, share } = motions.at(i) ?? {};
      const picture = icon(Math.hypot(dx, dy) < STILL ? "dot" : "right");
      picture.style.rotate = `${Math.atan2(dy, dx)}rad`;
      const use = share !== undefined && `${Math.round(100 * share)}%`;
      const title = `Action ${i + 1}${use ? `: ${Math.hypot(dx, dy).toFixed(1)} pixels a frame, in ${use} of the footage` : ""}`;
      const button = hold(
        i + 1,
        { title, ariaLabel: title },
        h("strong", {}, String(i + 1)),
        use && picture,
        use && h("small", {}, use),
      );
      return { action: i + 1, button };
    });
    this.#buttons = [...directions, ...numbered];
    fill(this.arrows, ...directions.map(({ button }) => button));
    fill(this.actions, ...numbered.map(({ button }) => button));
  }

  /** Lights the buttons of the action that made the newest frame. */
  show(newest?: number): void {
    for (const { action, button } of this.#buttons) button.classList.toggle("lit", !!action && action === newest);
  }
}
