import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { command, main } from "@reverie/command";
import { runtimeSettings } from "@reverie/tensor";
import { z } from "zod";
import { CLI, inRepository, run } from "../timing.js";
import { MEASUREMENTS, type Measurement } from "./figures.js";
import { grade } from "./grade.js";

async function measure({ model, command: line }: Measurement): Promise<unknown> {
  const out = await mkdtemp(join(tmpdir(), "reverie-quality-"));
  const paths: Record<string, string> = { MODEL: inRepository(`checkpoints/${model}`), OUT: out };
  const [program, ...words] = line.split(" ").map((word) => paths[word] ?? word);
  const argv = program === "reverie" ? [CLI, ...words, "--json"] : [inRepository(`bench/dist/${program}`), ...words];
  const env = { ...process.env, REVERIE_THREADS: String(runtimeSettings().threads) };
  try {
    return JSON.parse((await run(process.execPath, argv, { env })).stdout);
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}

const quality = command({
  summary: "Score every bundled model on fresh clips, beside its baseline and its target",
  options: z.strictObject({
    model: z
      .array(z.enum([...new Set(MEASUREMENTS.map(({ model }) => model))]))
      .optional()
      .describe("Only this one"),
  }),
  async run({ model: chosen }, { onProgress }) {
    const measurements = MEASUREMENTS.filter(({ model }) => chosen?.includes(model) ?? true);
    const rows = [];
    for (const [done, measurement] of measurements.entries()) {
      onProgress({ task: "measuring", done, total: measurements.length });
      const result = await measure(measurement);
      rows.push(...measurement.figures.map((figure) => ({ model: measurement.model, ...grade(result, figure) })));
    }
    return rows;
  },
});

await main(quality, { name: "quality", version: "0.1.0" });
