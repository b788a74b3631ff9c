// Keys, touch and gamepads, each turned into presses and releases.
import type { Direction } from "./engine/jobs.js";

/** A direction, or an action by its number from 1. */
export type Control = Direction | number;

export interface Controlled {
  /** Gives false for a control that the model has no action for. */
  press(control: Control): boolean;
  /** Without a control, releases all. */
  release(control?: Control): void;
  restart(): void;
}

/** By place on the keyboard, so that WASD works in any layout. */
const KEYS: Readonly<Record<string, Direction | undefined>> = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowLeft: "left",
  ArrowRight: "right",
  KeyW: "up",
  KeyS: "down",
  KeyA: "left",
  KeyD: "right",
};
/** In CSS pixels, and as a share of a stick's reach. */
const DEAD_ZONE = { pointer: 12, stick: 0.5 };
/** In the standard gamepad layout. */
const BUTTONS = { start: 9, up: 12, down: 13, left: 14, right: 15 };

const controlOf = ({ code }: KeyboardEvent): Control | undefined =>
  KEYS[code] ?? (Number(/^(?:Digit|Numpad)([1-9])$/.exec(code)?.[1]) || undefined);

function isForAnother({ target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const isField =
    target instanceof HTMLElement && (target.isContentEditable || target.matches("input,select,textarea"));
  return isField || ctrlKey || metaKey || altKey;
}

export function listenToKeys(target: Window | HTMLElement, game: Controlled, signal: AbortSignal): void {
  const onKey = (event: Event): void => {
    if (!(event instanceof KeyboardEvent)) return;
    const control = controlOf(event);
    if (event.type === "keyup") return void (control && game.release(control));
    if (isForAnother(event)) return;
    if (control && game.press(control)) event.preventDefault();
    else if (/^[r0]$/i.test(event.key) && !event.repeat) game.restart();
  };
  for (const type of ["keydown", "keyup"]) target.addEventListener(type, onKey, { signal });
  // A key that is let go elsewhere would stay held.
  target.addEventListener("blur", () => game.release(), { signal });
}

/** Holds the direction in which (x, y) mostly points, and none inside the dead zone. */
function joystick(game: Controlled, deadZone: number): (x: number, y: number) => void {
  let held: Direction | undefined;
  return (x, y) => {
    const pointed = Math.abs(x) > Math.abs(y) ? (x < 0 ? "left" : "right") : y < 0 ? "up" : "down";
    const now = Math.hypot(x, y) < deadZone ? undefined : pointed;
    if (now === held) return;
    if (held) game.release(held);
    if (now) game.press(now);
    held = now;
  };
}

/** Dragging from any point of the element steers, as on a joystick. */
export function listenToDrags(element: HTMLElement, game: Controlled, signal: AbortSignal): void {
  const steer = joystick(game, DEAD_ZONE.pointer);
  let start: PointerEvent | undefined;
  element.style.touchAction = "none";
  const onPointer = (event: PointerEvent): void => {
    if (event.type === "pointerdown" && event.button === 0) {
      start = event;
      element.setPointerCapture(event.pointerId);
    }
    if (event.pointerId !== start?.pointerId) return;
    if (event.type === "pointerup" || event.type === "pointercancel") start = undefined;
    steer(event.clientX - (start ?? event).clientX, event.clientY - (start ?? event).clientY);
  };
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
    element.addEventListener(type, onPointer, { signal });
  }
}

/** Gamepads send no events, so they are read at each animation frame for as long as one is connected. */
export function listenToGamepads(game: Controlled, signal: AbortSignal): void {
  const steer = joystick(game, DEAD_ZONE.stick);
  let [request, started] = [0, false];
  const read = (): void => {
    cancelAnimationFrame(request);
    // Pages that are not secure have no `getGamepads`.
    const pad = navigator.getGamepads?.().find((one) => one?.connected);
    if (!pad || signal.aborted) {
      steer(0, 0);
      return;
    }
    const is = (name: keyof typeof BUTTONS): number => Number(pad.buttons.at(BUTTONS[name])?.pressed ?? false);
    const [x = 0, y = 0] = pad.axes;
    steer(x + is("right") - is("left"), y + is("down") - is("up"));
    if (is("start") && !started) game.restart();
    started = Boolean(is("start"));
    request = requestAnimationFrame(read);
  };
  addEventListener("gamepadconnected", read, { signal });
  read();
}
