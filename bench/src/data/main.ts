import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { command, main } from "@reverie/command";
import { z } from "zod";
import { withPython } from "../python.js";
import { Bench } from "./bench.js";
import { large, layouts } from "./readers.js";
import { activations, memory, packing, preparation, waiting } from "./speed.js";

const PARTS = ["packing", "waiting", "preparation", "memory", "activations", "layouts", "large"] as const;

const data = command({
  summary: "Measure packing, loading and preparation on a video, and check packed files with h5py",
  positionals: ["video"],
  options: z.strictObject({
    video: z.string().describe("An MP4 of a minute or more"),
    part: z.array(z.enum(PARTS)).optional().describe("Measure only these; large needs 12 GB of disk"),
    python: z.string().optional().describe("A Python that has h5py (default: a throw-away environment)"),
  }),
  async run({ video, part: parts = PARTS, python }, { signal, onProgress, onNote }) {
    const measures: Record<(typeof PARTS)[number], (bench: Bench) => Promise<object>> = {
      packing,
      waiting,
      preparation,
      memory,
      activations,
      layouts: (bench) => withPython(python, ["h5py"], (found) => layouts(bench, found)),
      large: (bench) => withPython(python, ["h5py"], (found) => large(bench, found)),
    };
    const results: Record<string, object> = {};
    for (const [done, part] of parts.entries()) {
      onProgress({ task: "measuring", done, total: parts.length, detail: part });
      const folder = await mkdtemp(join(tmpdir(), "reverie-data-"));
      try {
        results[part] = await measures[part](new Bench(video, folder, signal));
        // A later failure should not lose it.
        onNote(`${part}: ${JSON.stringify(results[part])}`);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    }
    return results;
  },
});

await main(data, { name: "node bench/dist/data/main.js", version: "0.1.0" });
