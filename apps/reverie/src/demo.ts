import { dirname, resolve } from "node:path";
import { command, renderResult } from "@reverie/command";
import { flags } from "@reverie/models/verbs";
import { z } from "zod";

/** With scoring and sampling, about five. */
const MINUTES = 4.5;

/** `npm run demo` moves to the repository, and leaves in INIT_CWD where the user typed it. */
function asTyped(path: string): string {
  const { npm_lifecycle_event: script, INIT_CWD: typedIn } = process.env;
  return script === "demo" && typedIn && !path.startsWith("synth:") ? resolve(typedIn, path) : path;
}

/** As one word of a shell's command. */
const quoted = (word: string): string => (/^[\w/.:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export const demo = command({
  summary: "Train on a video for five minutes, and continue it",
  positionals: ["video"],
  options: z.strictObject({
    video: z.string().default("synth:balls").describe("Footage to learn from"),
    out: flags.path("DIR", "Folder to write; an earlier demo there is replaced (default: runs/demo)").optional(),
    minutes: z.number().positive().optional().describe(`Minutes of training in all (default: ${MINUTES})`),
    steps: flags.count.optional().describe("Steps of each stage, instead of --minutes"),
    seed: flags.seed,
    ...flags.footage,
  }),
  async run({ video, out, steps, minutes = steps ? undefined : MINUTES, ...options }, context) {
    const { runDemo } = await import("@reverie/models");
    const places = { data: asTyped(video), out: out === undefined ? "runs/demo" : asTyped(out) };
    return runDemo({ ...options, ...places, steps, minutes, ...context });
  },
  render({ scores, ...places }) {
    const results = [scores && { ...scores, model: undefined, protocol: undefined }, places].map(renderResult);
    const studio = ["node", process.argv[1], "studio", dirname(places.model)].map(quoted).join(" ");
    return [...results, `To see it in the studio, beside the bundled models:\n  ${studio}`].join("\n\n").trimStart();
  },
});
