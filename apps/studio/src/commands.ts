import { command } from "@reverie/command";
import { FootageOptions } from "@reverie/media/options";
import { flags } from "@reverie/models/verbs";
import { z } from "zod";

const server = {
  port: z.int().min(0).max(65535).optional().describe("Port; 0 takes any (default: the first free one from 7310)"),
  host: z.string().min(1).default("127.0.0.1").describe("Address to listen on").meta({ placeholder: "ADDRESS" }),
  uploadMb: z.number().positive().default(200).describe("Largest file that the page may upload"),
  pageMb: z.number().nonnegative().default(16).describe("Larger models run in the server, and not in the page"),
};

export const studio = command({
  summary: "Play, drag, prompt and compare models in a browser",
  positionals: ["dir"],
  options: z.strictObject({
    dir: z.string().optional().describe("A folder of runs and models, or one of them (default: runs)"),
    ...server,
  }),
  async run(options, context) {
    await (await import("./studio.js")).runStudio({ ...options, ...context });
    return { status: "stopped" };
  },
  render: () => "",
});

const MINUTES = 10;

export const play = command({
  summary: "Turn a video into a world that you steer with the arrow keys",
  positionals: ["paths"],
  options: z.strictObject({
    paths: z.array(z.string()).min(1).describe("Videos from one fixed camera, a folder of them, or a run to reopen"),
    out: flags.path("DIR", "Run folder to write, with the page in web/ (default: runs/NAME)").optional(),
    minutes: z.number().positive().optional().describe(`Minutes in all (default: ${MINUTES})`),
    steps: flags.count.optional().describe("Training steps, instead of --minutes"),
    serve: z.boolean().default(true).describe("Serve the page, while it learns and after"),
    set: flags.set,
    seed: flags.seed,
    resume: flags.loop.resume,
    force: flags.force,
    ...FootageOptions.pick({ start: true, end: true, fps: true, crop: true, size: true }).shape,
    ...server,
  }),
  async run({ steps, minutes = steps ? undefined : MINUTES, ...options }, context) {
    // Minutes are the user's: they count from the start of the process.
    const startedAt = performance.timeOrigin;
    return (await import("./play/play.js")).runPlay({ ...options, steps, minutes, startedAt }, context);
  },
});
