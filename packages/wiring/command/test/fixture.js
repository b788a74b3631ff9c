// A small program for the tests to run as a child process.
import { once } from "node:events";
import { InputError } from "@reverie/base";
import { z } from "zod";
import { command, group, lazy, main } from "../dist/index.js";

const simple = (run, more) => command({ summary: "A test", options: z.strictObject({}), run, ...more });

const echo = command({
  summary: "Print the options",
  options: z.strictObject({
    paths: z.array(z.string()).default([]).describe("Files to read"),
    model: z.string().describe("Model folder").meta({ placeholder: "DIR" }),
    topK: z.int().positive().default(5).describe("Codes to keep"),
    fit: z.enum(["crop", "pad"]).optional().describe("How to fit"),
    cache: z.boolean().default(true).describe("Reuse frames"),
    set: z.array(z.string()).optional().describe("A setting"),
  }),
  positionals: ["paths"],
  aliases: { ckpt: "model", n_codes: { set: "codes" }, gpus: { ignored: "use --device" } },
  run: (options) => options,
});

async function waitForInterrupt({ signal, onNote }) {
  const keepAlive = setInterval(() => undefined, 1000);
  onNote("waiting");
  await once(signal, "abort");
  clearInterval(keepAlive);
}

const commands = {
  tools: lazy("Some tools", async () => group({ summary: "Some tools", commands: { echo } })),
  heavy: lazy("Never loads", () => Promise.reject(new Error("was loaded"))),
  custom: simple(() => ({ frames: 3 }), { render: ({ frames }) => `${frames} frames \u001b[2J` }),
  engine: simple(async () => (await import("@reverie/tensor")).runtimeSettings()),
  flood: simple(() => "line\n".repeat(200_000)),
  progress: simple((_, { onProgress, onNote }) => {
    for (let done = 1; done <= 1000; done++) onProgress({ task: "counting", done, total: 1000 });
    onNote("skipped a\u001b[31m\nerror: b.mp4");
  }),
  refuse: simple(() => Promise.reject(new InputError("a.mp4: not a video"))),
  crash: simple(() => Promise.reject(new Error("broken"))),
  stray: simple(() => new Promise(() => setTimeout(() => Promise.reject(new Error("stray"))))),
  saves: simple(async (_, context) => {
    await waitForInterrupt(context);
    return { saved: true };
  }),
  throws: simple(async (_, context) => {
    await waitForInterrupt(context);
    context.signal.throwIfAborted();
  }),
  hangs: simple(async (_, context) => {
    await waitForInterrupt(context);
    await new Promise((resolve) => setTimeout(resolve, 300));
    context.onNote("blocking");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }),
};

await main(group({ summary: "A test program", commands }), { name: "demo", version: "1.2.3" });
