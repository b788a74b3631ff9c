import { command } from "@reverie/command";
import { WORKLOADS } from "@reverie/workloads/names";
import { z } from "zod";

export const bench = command({
  summary: "Time one of the engine's six workloads",
  options: z.strictObject({
    workload: z.enum(WORKLOADS).describe("What to time"),
    steps: z.int().positive().optional().describe("Steps to time (default: at least 10, and at least two seconds)"),
    batchFactor: z.int().positive().default(1).describe("Multiplies the workload's batch"),
    precision: z.enum(["float32", "int8"]).default("float32").describe("int8 applies to gpt-decode"),
  }),
  positionals: ["workload"],
  async run({ workload, ...options }, { signal, onProgress }) {
    const { measureWorkload } = await import("@reverie/workloads");
    return measureWorkload(workload, { ...options, signal, onProgress });
  },
});
