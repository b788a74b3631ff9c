import { command } from "@reverie/command";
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
