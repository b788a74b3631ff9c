import type { RunProgress } from "@reverie/train/node";
import { formatDuration, h } from "../dom.js";

export const isLive = ({ status }: RunProgress): boolean => status === "in progress";

export function statusText(run: RunProgress): string {
  const state = !isLive(run) ? run.status : run.secondsLeft ? `${formatDuration(run.secondsLeft)} left` : "training";
  return `${state} · step ${run.step.toLocaleString("en")}`;
}

export function progressBar({ seconds, secondsLeft }: RunProgress): HTMLElement {
  return h("progress", { ariaLabel: "Training", ...(secondsLeft && { max: seconds + secondsLeft, value: seconds }) });
}
