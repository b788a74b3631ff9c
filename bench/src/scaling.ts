import { spawn } from "node:child_process";
import { command, main } from "@reverie/command";
import { WORKLOADS, type Workload } from "@reverie/workloads/names";
import { z } from "zod";
import { rounded, timeOurs } from "./timing.js";

const BATCH_FACTOR = 10;

/** How many times slower the default threads are than one, while another program takes a core. */
async function slowdownWhenShared(workload: Workload): Promise<number> {
  const rival = spawn(process.execPath, ["--eval", "for (;;);"], { stdio: "ignore" });
  try {
    const one = await timeOurs(workload, "--threads", "1");
    return rounded((await timeOurs(workload)).medianMs / one.medianMs);
  } finally {
    rival.kill();
  }
}

async function growthWithBatch(workload: Workload): Promise<number> {
  const small = await timeOurs(workload);
  const large = await timeOurs(workload, "--batch-factor", String(BATCH_FACTOR), "--steps", "5");
  return rounded(large.medianMs / small.medianMs);
}

const scaling = command({
  summary: "Time the workloads at ten times their batch, and beside a program that takes one core",
  options: z.strictObject({ workload: z.array(z.enum(WORKLOADS)).optional().describe("Time only these") }),
  async run({ workload: workloads = WORKLOADS }, { signal, onProgress }) {
    const rows: object[] = [];
    for (const [done, workload] of workloads.entries()) {
      signal.throwIfAborted();
      onProgress({ task: "timing", done, total: workloads.length });
      rows.push({
        workload,
        tenfoldBatch: await growthWithBatch(workload),
        sharedCore: await slowdownWhenShared(workload),
      });
    }
    return { workloads: rows };
  },
});

await main(scaling, { name: "node bench/dist/scaling.js", version: "0.1.0" });
