import type { Frame, Point, Size } from "@reverie/media";
import { type FlowOptions, type FlowPoint, flowOfEach } from "../../prompts/flow.js";
import { isInside } from "../../prompts/frames.js";
import type { Zwm } from "../../zwm.js";

/** Two frames, read when they are needed. Questions about the same two share one of these. */
export interface FramesSource {
  read(): Promise<readonly [Frame, Frame]>;
  /** Frames between them. */
  readonly gap?: number;
}

export interface Question {
  readonly frames: FramesSource;
  /** As fractions of the width and height. */
  readonly query: Point;
}

export interface Answer extends FlowPoint {
  readonly size: Size;
  /** For each look: the answer so far, and that of each mask alone. */
  readonly looks: readonly { readonly answer: Point; readonly byMask: readonly Point[] }[];
}

export const inPixels = ({ x, y }: Point, { width, height }: Size): Point => ({ x: x * width, y: y * height });
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Answers in order. Neighbours that ask about the same frames share their clean passes. */
export async function* answerPoints(
  model: Zwm,
  questions: readonly Question[],
  options: FlowOptions,
): AsyncGenerator<Answer> {
  const [shortest, longest] = model.config.gap;
  for (let start = 0, end = 0; start < questions.length; start = end) {
    const { frames } = questions[start];
    while (questions[end]?.frames === frames) end++;
    const [from, to] = await frames.read();
    const size = { width: from.width, height: from.height };
    const points = questions.slice(start, end).map(({ query }) => {
      const point = inPixels(query, size);
      // A plan may put a query on the far edge itself.
      return isInside(point, size)
        ? point
        : { x: Math.min(point.x, size.width - 1), y: Math.min(point.y, size.height - 1) };
    });
    const looks: Answer["looks"][number][] = [];
    const gap = frames.gap === undefined ? undefined : Math.max(shortest, Math.min(longest, frames.gap));
    const watched: FlowOptions = { ...options, gap, onLook: ({ answer, byMask }) => looks.push({ answer, byMask }) };
    for await (const found of flowOfEach(model, from, to, points, watched))
      yield { ...found, size, looks: looks.splice(0) };
  }
}
