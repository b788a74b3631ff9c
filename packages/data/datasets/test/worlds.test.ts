import { InputError } from "@reverie/base";
import { randomKey } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { WORLDS } from "../src/names.js";
import { CAPTION_PARTS, parseCaption } from "../src/worlds/captions.js";
import { locateBalls } from "../src/worlds/locate.js";
import { parseWorld, renderClip } from "../src/worlds/render.js";

const DIAMETER = 64 / 6;

const clipsOf = (world, count, options = {}) =>
  Array.from({ length: count }, (_, seed) =>
    renderClip(world, randomKey(seed), { frames: 12, flows: true, masks: true, ...options }),
  );
const frameOf = ({ pixels, size }, t) => ({
  width: size,
  height: size,
  data: pixels.subarray(t * size * size * 3, (t + 1) * size * size * 3),
});
const range = (count) => [...Array(count).keys()];
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const apart = (a, b) => Math.hypot(...minus(a, b));
const stepsOf = (path) => path.slice(1).map((point, t) => minus(point, path[t]));
const pathsOf = ({ labels: { positions } }) => positions[0].map((_, n) => positions.map((frame) => frame[n]));

/** The motion of pixel i, counted through all frames. */
function flowAt({ flows, size }, i) {
  const x = i + Math.floor(i / size ** 2) * size ** 2;
  return [flows[x], flows[x + size ** 2]];
}

/** The pixels of frame t that belong to an object, or with id 0 to the background. */
function region({ masks, size }, t, id) {
  const found = range(size * size).filter((i) => masks[t * size * size + i] === id);
  return found.map((i) => [i % size, Math.floor(i / size)]);
}

/** Mean difference between pixels of frame t and where `shift` takes them, over those that stay visible. */
function warpError(clip, t, points, shift) {
  const { size, pixels, masks } = clip;
  const at = (frame, x, y) => (frame * size + y) * size + x;
  const errors = points.flatMap(([x, y]) => {
    const [dx, dy] = shift(at(t, x, y));
    const [left, top] = [Math.floor(x + dx), Math.floor(y + dy)];
    if (Math.min(left, top) < 0 || Math.max(left, top) >= size - 1) return [];
    const corners = range(4).map((i) => {
      const [cx, cy] = [left + (i % 2), top + (i >> 1)];
      return { index: at(t + 1, cx, cy), weight: (1 - Math.abs(x + dx - cx)) * (1 - Math.abs(y + dy - cy)) };
    });
    if (corners.some(({ index }) => masks[index] !== masks[at(t, x, y)])) return [];
    const warped = (c) => corners.reduce((sum, { index, weight }) => sum + weight * pixels[3 * index + c], 0);
    return range(3).map((c) => Math.abs(warped(c) - pixels[3 * at(t, x, y) + c]));
  });
  return mean(errors);
}

/** The centre and amount of whatever `weight` finds in a frame's pixels. */
function blob({ data, width }, weight) {
  let [mass, x, y] = [0, 0, 0];
  for (let i = 0; i < data.length / 3; i++) {
    const share = weight(data[3 * i], data[3 * i + 1], data[3 * i + 2]);
    mass += share;
    x += share * (i % width);
    y += share * Math.floor(i / width);
  }
  return { mass, centre: [x / mass, y / mass] };
}

describe.each(WORLDS)("%s", (world) => {
  test("depends on its key alone", () => {
    const [first, second] = clipsOf(world, 2, { frames: 2 });
    const again = renderClip(world, randomKey(0), { frames: 2 });
    expect(Buffer.compare(again.pixels, first.pixels)).toBe(0);
    expect(again).toMatchObject({ labels: first.labels, flows: undefined, masks: undefined });
    expect(Buffer.compare(second.pixels, first.pixels)).not.toBe(0);
  });

  test.each([64, 96])("has flows that carry each frame onto the next at %i px", (size) => {
    const everywhere = range(size * size).map((i) => [i % size, Math.floor(i / size)]);
    for (const clip of clipsOf(world, 6, { size, frames: 4 })) {
      const flow = (i) => flowAt(clip, i);
      // What is left, of 255, is the blur of resampling edges and textures.
      expect(warpError(clip, 2, everywhere, flow)).toBeLessThan(world === "layers" ? 1.2 : 0.5);
      // Flat colours warp well under any flow, so the object's centre must arrive too.
      const [from, to] = pathsOf(clip).at(-1).slice(2);
      const centre = (2 * size + Math.round(from[1])) * size + Math.round(from[0]);
      expect(apart(flow(centre), minus(to, from))).toBeLessThan(world === "shapes" ? 0.2 : 1e-5);
    }
  });

  test("has masks centred on its positions, about a sixth of the frame across", () => {
    for (const clip of clipsOf(world, 10)) {
      const objects = range(clip.labels.positions[0].length);
      for (const n of world === "layers" ? objects.slice(-1) : objects) {
        const points = region(clip, 5, n + 1);
        const centre = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
        expect(apart(centre, clip.labels.positions[5][n])).toBeLessThan(0.7);
        expect(Math.sqrt(points.length) / DIAMETER).toSatisfy((width) => width > 0.7 && width < 1.45);
      }
    }
  });
});

describe.each(["balls", "pucks"])("%s, over long clips", (world) => {
  test("stay in view, apart and under 3 pixels a frame", () => {
    const clips = clipsOf(world, 30, { frames: 200, flows: false, masks: false });
    const frames = clips.flatMap(({ labels }) => labels.positions);
    const gaps = frames.flatMap((balls) => balls.flatMap((a, i) => balls.slice(i + 1).map((b) => apart(a, b))));
    expect(Math.min(...gaps)).toSatisfy((gap) => gap > DIAMETER - 0.5 && gap < DIAMETER + 0.01);
    expect(Math.max(...frames.flat(2).map((x) => Math.abs(x - 31.5)))).toBeLessThan(32.001 - DIAMETER / 2);
    const speeds = clips.flatMap(pathsOf).flatMap((path) => stepsOf(path).map((step) => Math.hypot(...step)));
    expect(Math.max(...speeds)).toBeLessThan(3.001);
  });
});

test("balls come in twos and threes, and keep moving", () => {
  const clips = clipsOf("balls", 20, { frames: 200, flows: false, masks: false });
  expect(new Set(clips.map(({ labels }) => new Set(labels.colors).size))).toEqual(new Set([2, 3]));
  for (const path of clips.flatMap(pathsOf)) {
    expect(mean(stepsOf(path.slice(-30)).map((step) => Math.hypot(...step)))).toBeGreaterThan(0.9);
  }
});

test("pucks are often at rest, and shove each other", () => {
  const clips = clipsOf("pucks", 40, { frames: 16 });
  const speeds = clips.flatMap(pathsOf).flatMap((path) => stepsOf(path).map((step) => Math.hypot(...step)));
  expect(mean(speeds.map((speed) => Number(speed === 0)))).toSatisfy((still) => still > 0.3 && still < 0.7);
  const hasShove = (clip) =>
    pathsOf(clip).some((path, _, all) =>
      stepsOf(path).some((step, t) => {
        const touches = all.some((other) => Math.abs(apart(other[t + 1], path[t + 1]) - DIAMETER) < 1e-6);
        return touches && Math.hypot(...step) > 0.5;
      }),
    );
  expect(clips.filter(hasShove).length).toBeGreaterThan(20);
});

test("the walker is seen to do each of its five actions", () => {
  const moves = [
    [0, 0],
    [-2, 0],
    [2, 0],
    [0, -2],
    [0, 2],
  ];
  const counts = [0, 0, 0, 0, 0];
  for (const clip of clipsOf("walker", 10, { frames: 40 })) {
    const seen = range(40).map((t) => blob(frameOf(clip, t), (...rgb) => Math.max(...rgb) - Math.min(...rgb)).centre);
    expect(clip.labels.actions).toHaveLength(39);
    for (const [t, step] of stepsOf(seen).entries()) {
      expect(apart(step, moves[clip.labels.actions[t]])).toBeLessThan(0.1);
      counts[clip.labels.actions[t]]++;
    }
  }
  expect(Math.min(...counts)).toBeGreaterThan(39);
});

describe("shapes", () => {
  const ink = (...rgb) => Math.min(1, (255 - Math.min(...rgb)) / 215);
  const spot = (...rgb) => Math.max(0, 200 - Math.max(...rgb));

  function seenMotion(frames) {
    const blobs = frames.map((frame) => blob(frame, ink));
    const growth = Math.sqrt(blobs.at(-1).mass / blobs[0].mass);
    if (Math.abs(Math.log2(growth)) > 0.9) return growth > 1 ? "expanding" : "shrinking";
    const steps = stepsOf(blobs.map(({ centre }) => centre));
    const speeds = steps.map((step) => Math.hypot(...step));
    if (mean(speeds) < 0.2) {
      const [from, to] = [0, 4].map((t) => minus(blob(frames[t], spot).centre, blobs[t].centre));
      const turn = from[0] * to[1] - from[1] * to[0];
      return Math.abs(turn) < 4 ? "still" : `rotating ${turn > 0 ? "clockwise" : "counter-clockwise"}`;
    }
    expect(speeds).toSatisfy((all) => all.every((speed) => speed > 0.85 && speed < 3.15));
    const [dx, dy] = steps[0].map((part) => (Math.abs(part) < 0.3 ? 0 : Math.sign(part)));
    const turns = steps.slice(1).filter(([x, y], t) => x * steps[t][0] + y * steps[t][1] < 0).length;
    if (turns > 0) return `${turns > 1 ? "zigzagging" : "bouncing"} ${dx ? "horizontally" : "vertically"}`;
    const way = [["up", "", "down"][dy + 1], ["left", "", "right"][dx + 1]].filter(Boolean).join("-");
    return `moving ${dx && dy ? "diagonally " : ""}${way}`;
  }

  function seenCaption(clip) {
    const frames = range(clip.frames).map((t) => frameOf(clip, t));
    const channels = range(3).map((c) => blob(frames[0], (...rgb) => rgb[c]).mass);
    const largest = frames.map((frame) => ({ frame, ...blob(frame, ink) })).sort((a, b) => b.mass - a.mass)[0];
    // The second moment over the squared area: 1 for a circle, 1.05 for a square and 1.21 for a triangle.
    const spread = range(64 * 64).map(
      (i) => ink(...largest.frame.data.subarray(3 * i, 3 * i + 3)) * apart([i % 64, i >> 6], largest.centre) ** 2,
    );
    const moment = (2 * Math.PI * mean(spread) * 64 * 64) / largest.mass ** 2;
    return {
      color: ["red", "green", "blue"][channels.indexOf(Math.max(...channels))],
      shape: moment < 1.035 ? "circle" : moment < 1.13 ? "square" : "triangle",
      motion: seenMotion(frames),
    };
  }

  test("show what their captions say", () => {
    const clips = clipsOf("shapes", 100, { frames: 10 });
    for (const clip of clips) expect(seenCaption(clip)).toEqual(parseCaption(clip.labels.prompt));
    const motions = clips.map(({ labels }) => parseCaption(labels.prompt).motion);
    expect(new Set(motions)).toEqual(new Set(CAPTION_PARTS.motions));
  });

  test("draw a given prompt, in either wording", () => {
    const clips = clipsOf("shapes", 8, { prompt: "Circle moving up-right" });
    for (const clip of clips) {
      expect(seenCaption(clip)).toMatchObject({ shape: "circle", motion: "moving diagonally up-right" });
    }
    expect(new Set(clips.map(({ labels }) => labels.prompt.includes("diagonally"))).size).toBe(2);
  });

  test.each(["rotating clockwise", "expanding"])("have true flows while %s", (prompt) => {
    const [clip] = clipsOf("shapes", 1, { prompt, size: 128, frames: 6 });
    const error = (gain) => warpError(clip, 2, region(clip, 2, 1), (i) => flowAt(clip, i).map((shift) => gain * shift));
    expect(error(1)).toBeLessThan(Math.min(error(0), error(0.5), error(1.5)));
  });

  test("leave and come back in a clip too long to hold their path, jumping only out of sight", () => {
    const [clip] = clipsOf("shapes", 1, { prompt: "moving left", frames: 120 });
    const jump = stepsOf(pathsOf(clip)[0]).findIndex(([dx]) => dx > 0);
    expect([jump, jump + 1, jump + 20].map((t) => region(clip, t, 1).length > 0)).toEqual([false, false, true]);
  });
});

test("layers shift more the nearer they are, unless they move on their own", () => {
  const clips = clipsOf("layers", 24, { frames: 2 });
  const still = clips.filter(({ labels }) => labels.cameraOnly);
  expect(still.length).toSatisfy((count) => count > 6 && count < 18);
  for (const clip of still) {
    const [dx, dy] = stepsOf(pathsOf(clip)[2])[0];
    const depths = [clip.labels.backgroundDepth, ...clip.labels.depths];
    for (const [id, depth] of depths.entries()) {
      const points = region(clip, 0, id).slice(0, 400);
      if (points.length < 80) continue;
      const shares = range(25).map((i) => i / 20);
      const errors = shares.map((share) => warpError(clip, 0, points, () => [share * dx, share * dy]));
      expect(Math.abs(shares[errors.indexOf(Math.min(...errors))] - depths[3] / depth)).toBeLessThan(0.1);
    }
  }
});

describe("locateBalls", () => {
  /** A 5 × 5 box blur, less contrast, and noise. */
  function degraded({ data, width, height }, random) {
    const inside = (x) => Math.min(width - 1, Math.max(0, x));
    const blurred = data.map((_, i) => {
      const [x, y] = [Math.floor(i / 3) % width, Math.floor(i / 3 / width)];
      let sum = 0;
      for (let k = 0; k < 25; k++)
        sum += data[3 * (inside(y + Math.floor(k / 5) - 2) * width + inside(x + (k % 5) - 2)) + (i % 3)];
      return 30 + (0.75 * sum) / 25 + random.uniform(-12, 12);
    });
    return { data: blurred, width, height };
  }

  function worstError(clips, alter = (frame) => frame) {
    const errors = clips.flatMap((clip) => {
      const found = locateBalls(alter(frameOf(clip, 11)));
      expect(Object.keys(found).sort()).toEqual(clip.labels.colors.toSorted());
      return clip.labels.colors.map((color, n) => apart(found[color], clip.labels.positions[11][n]));
    });
    return Math.max(...errors);
  }

  test.each([
    ["balls", 64],
    ["balls", 32],
    ["pucks", 64],
    ["walker", 64],
  ])("finds %s at %i px", (world, size) => {
    expect(worstError(clipsOf(world, 30, { size }))).toBeLessThan(0.2);
  });

  test("finds them in blurred, faded and noisy frames", () => {
    const random = randomKey(1).random();
    expect(worstError(clipsOf("balls", 30), (frame) => degraded(frame, random))).toBeLessThan(0.7);
  });

  test("finds none in a smear, a flood of colour or noise", () => {
    const [clip] = clipsOf("balls", 1, { frames: 100 });
    const random = randomKey(1).random();
    const filled = (value) => ({ width: 64, height: 64, data: new Uint8Array(64 * 64 * 3).map((_, i) => value(i)) });
    expect(locateBalls(filled((i) => mean(range(100).map((t) => clip.pixels[t * 64 * 64 * 3 + i]))))).toEqual({});
    expect(locateBalls(filled((i) => [230, 40, 40][i % 3]))).toEqual({});
    expect(locateBalls(filled(() => random.integer(256)))).toEqual({});
  });
});

test.each([
  [() => parseWorld("bals"), 'did you mean "balls"?'],
  [() => renderClip("balls", randomKey(0), { frames: 0 }), "frames must be a whole number, at least 1"],
  [() => renderClip("balls", randomKey(0), { frames: 1, size: 20_000 }), "from 8 to 16384"],
  [() => renderClip("balls", randomKey(0), { frames: 1e9 }), "lower frames or size"],
  [() => renderClip("balls", randomKey(0), { frames: 1, prompt: "red" }), "only shapes takes a prompt"],
  [() => parseCaption("red circle shrinkin"), 'did you mean "shrinking"?'],
  [() => parseCaption("pink circle shrinking"), "red, green, blue"],
])("bad input %# is named", (act, message) => {
  expect(act).toThrow(InputError);
  expect(act).toThrow(message);
});
