import { afterEach, describe, expect, test, vi } from "vitest";
import { Reporter } from "../src/progress.js";
import { renderJson, renderResult } from "../src/render.js";

describe("results", () => {
  test("show fields as lines and lists of objects as tables", () => {
    const layers = [
      { name: "conv", shape: [3, 3], parameters: 1234567 },
      { name: "a\nb", parameters: 8 },
    ];
    expect(renderResult({ fps: 30000 / 1001, absent: undefined, skipped: [], best: { step: 4 }, layers })).toBe(
      [
        "fps      29.97",
        "skipped  none",
        "best",
        "  step  4",
        "layers",
        "  name  shape  parameters",
        "  conv  3, 3      1234567",
        "  a\\nb  -               8",
      ].join("\n"),
    );
  });

  test("keep their values in JSON, with nothing that a terminal would obey", () => {
    const text = renderJson({ name: "a\u009b\u202e\n", codes: Int32Array.of(1, 2), bytes: 3n });
    expect(JSON.parse(text)).toEqual({ name: "a\u009b\u202e\n", codes: [1, 2], bytes: 3 });
    expect(text).toMatch(/^[\n -~]+$/);
  });
});

describe("progress", () => {
  afterEach(() => vi.unstubAllEnvs());

  function record(terminal) {
    const state = { seconds: 0, writes: [] };
    const reporter = new Reporter({ ...terminal, write: (text) => state.writes.push(text) }, () => state.seconds);
    return { state, reporter };
  }

  test("is logged every few seconds, with an ETA from the rate since it began", () => {
    const { state, reporter } = record({});
    for (let done = 100; done <= 110; done++, state.seconds++) reporter.progress({ task: "step", done, total: 110 });
    expect(state.writes).toEqual([
      "step  100/110\n",
      "step  101/110  ETA 9s\n",
      "step  106/110  ETA 4s\n",
      "step  110/110\n",
    ]);
  });

  test("is a bar on a terminal, cut to its width and cleared before a note", () => {
    vi.stubEnv("TERM", "xterm");
    const { state, reporter } = record({ isTTY: true, columns: 50 });
    reporter.progress({ task: "step", done: 1, total: 4, secondsLeft: 90, detail: "loss 0.123456" });
    reporter.say("note", "saved");
    expect(state.writes).toEqual([
      "\r\u001b[Kstep  █████░░░░░░░░░░░░░░░  1/4  ETA 1m 30s  loss",
      "\r\u001b[K",
      "note: saved\n",
    ]);
  });
});
